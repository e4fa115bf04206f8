package dev.varve.sort;

import static java.util.Objects.requireNonNull;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bits;
import dev.varve.vector.Chunk;
import dev.varve.vector.Coder;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text that some inputs use in one coded column, sorted, with each input's codes translated. Thread-safe. */
final class SortedDictionary implements Coder {
    private final Vec dictionary;
    private final IdentityHashMap<Vec, int[]> translations = new IdentityHashMap<>();

    SortedDictionary(List<LiveRows> inputs, Column column, Arena arena) {
        PriorityQueue<Cursor> cursors =
                new PriorityQueue<>((a, b) -> a.dictionary.compare(a.code(), b.dictionary, b.code()));
        for (LiveRows input : inputs) {
            Vec theirs = input.rows().dictionary(column);
            int[] translation = translations.computeIfAbsent(theirs, d -> new int[Math.max(1, d.rows())]);
            int[] codes = usedCodes(input, column, theirs);
            if (!input.rows().hasSortedDictionary(column)) {
                ValueOrder.sort(codes, theirs);
            }
            if (codes.length > 0) {
                cursors.add(new Cursor(theirs, codes, translation));
            }
        }
        VecBuilder entries = VecBuilder.of(ColumnType.STRING, arena);
        Vec lastSource = null;
        int lastCode = 0;
        for (Cursor least = cursors.poll(); least != null; least = cursors.poll()) {
            int code = least.code();
            if (lastSource == null || least.dictionary.compare(code, lastSource, lastCode) != 0) {
                entries.appendBytes(
                        least.dictionary.bytes(), least.dictionary.start(code), least.dictionary.length(code));
                lastSource = least.dictionary;
                lastCode = code;
            }
            least.translation[code] = entries.rows() - 1;
            if (++least.next < least.codes.length) {
                cursors.add(least);
            }
        }
        dictionary = entries.build();
    }

    @Override
    public Vec dictionary() {
        return dictionary;
    }

    @Override
    public int codeWidth() {
        return Coder.widthFor(dictionary.rows());
    }

    @Override
    public int code(ByteBuffer bytes, int from, int length) {
        throw new IllegalStateException("text that was not among the inputs");
    }

    @Override
    public int[] translation(Vec otherDictionary) {
        return requireNonNull(translations.get(otherDictionary));
    }

    /** A segment's dictionary has no unused entry, so it is not read unless rows are hidden. */
    private static int[] usedCodes(LiveRows input, Column column, Vec dictionary) {
        if (input.rows().hasSortedDictionary(column) && input.mask().showsAll()) {
            return IntStream.range(0, dictionary.rows()).toArray();
        }
        boolean[] used = new boolean[dictionary.rows()];
        for (int block = 0; block < input.rows().blockCount(); block++) {
            mark(input.rows().block(column, block), input.mask().block(block), used);
        }
        return IntStream.range(0, used.length).filter(code -> used[code]).toArray();
    }

    private static void mark(Vec vec, long @Nullable [] shown, boolean[] used) {
        Chunk chunk = Chunk.ofThread();
        boolean all = shown == null && vec.validity() == null;
        for (int first = 0; first < vec.rows(); first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, vec.rows() - first);
            int[] codes = chunk.integers(vec, first, count);
            if (all) {
                markAll(codes, count, used);
                continue;
            }
            for (int i = 0; i < count; i++) {
                if (!vec.isNull(first + i) && (shown == null || Bits.get(shown, first + i))) {
                    used[codes[i]] = true;
                }
            }
        }
    }

    private static void markAll(int[] codes, int count, boolean[] used) {
        for (int i = 0; i < count; i++) {
            used[codes[i]] = true;
        }
    }

    private static final class Cursor {
        final Vec dictionary;
        final int[] codes;
        final int[] translation;
        int next;

        Cursor(Vec dictionary, int[] codes, int[] translation) {
            this.dictionary = dictionary;
            this.codes = codes;
            this.translation = translation;
        }

        int code() {
            return codes[next];
        }
    }
}
