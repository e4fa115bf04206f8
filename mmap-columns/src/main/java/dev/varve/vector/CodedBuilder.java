package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class CodedBuilder extends VecBuilder {
    /** Below this many rows, one at a time beats setting up a chunk. */
    private static final int SHORT_RUN = 16;

    private static final int[] SAME = {};

    private final Buffer codes;
    private final Coder coder;
    private final int width;

    CodedBuilder(ColumnType type, Coder coder, Arena arena) {
        super(type, arena);
        this.codes = new Buffer(arena);
        this.coder = coder;
        this.width = coder.codeWidth();
    }

    @Override
    public void reserve(int more) {
        room(more);
    }

    @Override
    public void appendBytes(ByteBuffer bytes, int from, int length) {
        appendCode(coder.code(bytes, from, length));
    }

    @Override
    public void appendCodes(int[] values, int count) {
        Chunk.ofThread().store(values, count, room(count), width, rows);
        rows += count;
    }

    @Override
    void appendBlank() {
        appendCode(0);
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        room(to - from);
        if (!source.isCoded()) {
            for (int row = from; row < to; row++) {
                appendCode(source.isNull(row) ? 0 : coder.code(source.bytes(), source.start(row), source.length(row)));
            }
            return;
        }
        Vec dictionary = source.dictionary();
        int[] translation = translation(dictionary);
        if (to - from < SHORT_RUN || source.validity() != null) {
            for (int row = from; row < to; row++) {
                appendCode(source.isNull(row) ? 0 : translate((int) source.integer(row), dictionary, translation));
            }
            return;
        }
        Chunk chunk = Chunk.ofThread();
        for (int first = from; first < to; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, to - first);
            appendTranslated(chunk.integers(source, first, count), count, dictionary, translation);
        }
    }

    @Override
    void gatherValues(Vec[] blocks, int[] addresses, int count) {
        room(count);
        Vec dictionary = blocks[0].dictionary();
        boolean hasNulls = haveNulls(blocks);
        int[] translation = translation(dictionary);
        Gather source = new Gather(blocks, count);
        int[] theirs = Chunk.ofThread().ints();
        for (int first = 0; first < count; first += Chunk.ROWS) {
            int some = Math.min(Chunk.ROWS, count - first);
            source.integers(addresses, first, some, theirs);
            if (!hasNulls) {
                appendTranslated(theirs, some, dictionary, translation);
                continue;
            }
            for (int i = 0; i < some; i++) {
                int address = addresses[first + i];
                boolean isNull = blocks[address >>> Vec.ROW_BITS].isNull(address & Vec.ROW_MASK);
                theirs[i] = isNull ? 0 : translate(theirs[i], dictionary, translation);
            }
            appendCodes(theirs, some);
        }
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.coded(type, rows, validBits, codes.bytes(), width, coder.dictionary());
    }

    private void appendTranslated(int[] theirs, int count, Vec dictionary, int[] translation) {
        for (int i = 0; translation != SAME && (i = translateKnown(theirs, i, count, translation)) < count; i++) {
            theirs[i] = translate(theirs[i], dictionary, translation);
        }
        appendCodes(theirs, count);
    }

    /** Returns where it met a code that has not been looked up yet. */
    private static int translateKnown(int[] codes, int from, int to, int[] translation) {
        for (int i = from; i < to; i++) {
            int code = translation[codes[i]];
            if (code == Coder.UNKNOWN) {
                return i;
            }
            codes[i] = code;
        }
        return to;
    }

    private int[] translation(Vec dictionary) {
        return coder.isUnchanged(dictionary) ? SAME : coder.translation(dictionary);
    }

    private int translate(int theirs, Vec dictionary, int[] translation) {
        if (translation == SAME) {
            return theirs;
        }
        if (translation[theirs] == Coder.UNKNOWN) {
            translation[theirs] = coder.code(dictionary.bytes(), dictionary.start(theirs), dictionary.length(theirs));
        }
        return translation[theirs];
    }

    private void appendCode(int code) {
        FixedBuilder.put(room(1), width, rows++, code);
    }

    private ByteBuffer room(int more) {
        return codes.reserve(((long) rows + more) * width);
    }
}
