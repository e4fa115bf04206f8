package dev.varve.scan;

import dev.varve.vector.Coder;
import dev.varve.vector.Interner;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;

/** A test of one text, binary or guid value. Thread-safe. */
@FunctionalInterface
public interface BytesTest {
    boolean test(ByteBuffer bytes, int from, int length);

    /** Passes the entries of an interner that no longer grows. Indexes can look these up. */
    record OneOf(Interner values, Vec entries) implements BytesTest {
        public OneOf(Interner values) {
            this(values, values.dictionary());
        }

        @Override
        public boolean test(ByteBuffer bytes, int from, int length) {
            return values.find(bytes, from, length) != Coder.UNKNOWN;
        }
    }
}
