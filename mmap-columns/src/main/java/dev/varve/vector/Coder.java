package dev.varve.vector;

import java.nio.ByteBuffer;

/** Gives text its code in one dictionary. */
public interface Coder {
    /** Stands in a translation for a code that has not been looked up yet. */
    int UNKNOWN = -1;

    /** The entries so far. */
    Vec dictionary();

    /** Bytes a code. */
    int codeWidth();

    int code(ByteBuffer bytes, int from, int length);

    /** For each code of another dictionary, the code in this one or {@link #UNKNOWN}. The caller may fill it in. */
    int[] translation(Vec otherDictionary);

    /** Whether a dictionary's codes are this one's too. */
    default boolean isUnchanged(Vec otherDictionary) {
        return false;
    }

    /** For copying rows that are all coded under one dictionary, and stay so. */
    static Coder unchanged(Vec dictionary) {

        return new Coder() {
            @Override
            public Vec dictionary() {
                return dictionary;
            }

            @Override
            public boolean isUnchanged(Vec otherDictionary) {
                return otherDictionary == dictionary;
            }

            @Override
            public int codeWidth() {
                return widthFor(dictionary.rows());
            }

            @Override
            public int code(ByteBuffer bytes, int from, int length) {
                throw new IllegalStateException("text that is not coded under this dictionary");
            }

            @Override
            public int[] translation(Vec otherDictionary) {
                throw new IllegalStateException("a dictionary other than this one");
            }
        };
    }

    /** The narrowest signed integer that holds the codes of a dictionary of this size. */
    static int widthFor(int entries) {
        return entries <= 1 << 7 ? Byte.BYTES : entries <= 1 << 15 ? Short.BYTES : Integer.BYTES;
    }
}
