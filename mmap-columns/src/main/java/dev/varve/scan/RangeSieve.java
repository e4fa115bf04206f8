package dev.varve.scan;

import dev.varve.vector.Bits;
import dev.varve.vector.Bytes;
import dev.varve.vector.Chunk;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Search;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Keeps the rows whose word lies in some ranges, a chunk at a time and without a branch that depends on a value. */
final class RangeSieve implements Sieve {
    /** Asking a Bloom filter about more values than this would rarely rule a block out. */
    private static final int MOST_PROBES = 256;

    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long TOP_BITS = 0x8080808080808080L;

    /** Multiplying by this brings the top bit of each byte into the top byte. */
    private static final long TOP_BITS_TOGETHER = 0x0002040810204081L;

    private final Rows rows;
    private final Column column;
    private final Ranges ranges;

    /** For a coded column with several ranges, 1 for each code that passes. Made when first needed. */
    private volatile byte @Nullable [] passingCodes;

    RangeSieve(Rows rows, Column column, Ranges ranges) {
        this.rows = rows;
        this.column = column;
        this.ranges = ranges;
    }

    /** Tests each entry of a coded column's dictionary once, in place of each row. */
    static RangeSieve overCodes(Rows rows, Column column, BytesTest test) {
        Vec dictionary = rows.dictionary(column);
        if (test instanceof BytesTest.OneOf oneOf && rows.hasSortedDictionary(column)) {
            Vec wanted = oneOf.entries();
            LongStream codes = IntStream.range(0, wanted.rows())
                    .mapToLong(i -> {
                        int code = Search.first(0, dictionary.rows(), c -> dictionary.compare(c, wanted, i) >= 0);
                        return code < dictionary.rows() && dictionary.compare(code, wanted, i) == 0 ? code : -1;
                    })
                    .filter(code -> code >= 0);
            return new RangeSieve(rows, column, Ranges.points(codes));
        }
        Ranges.Builder codes = new Ranges.Builder();
        for (int code = 0; code < dictionary.rows(); code++) {
            if (test.test(dictionary.bytes(), dictionary.start(code), dictionary.length(code))) {
                codes.add(code, code);
            }
        }
        return new RangeSieve(rows, column, codes.build());
    }

    Column column() {
        return column;
    }

    Ranges ranges() {
        return ranges;
    }

    @Override
    public Verdict judge(int block) {
        Stats stats = rows.stats(column, block);
        if (!ranges.overlaps(stats.min(), stats.max())) {
            return Verdict.NONE;
        }
        if (stats.nulls() == 0 && ranges.covers(stats.min(), stats.max())) {
            return Verdict.ALL;
        }
        Optional<LongPredicate> filter = rows.filter(column, block);
        return filter.isPresent() && rulesOutAll(filter.get(), stats) ? Verdict.NONE : Verdict.SOME;
    }

    @Override
    public void sift(int block, long[] mask, int words) {
        Vec vec = rows.block(column, block);
        Sieve.dropNulls(vec, mask, words);
        int end = Math.min(vec.rows(), words * Long.SIZE);
        int from = vec.isCoded() && vec.width() == 1 && ranges.count() == 1 ? siftByteCodes(vec, mask, end) : 0;
        Chunk chunk = Chunk.ofThread();
        for (int first = from; first < end; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, end - first);
            if (anySet(mask, first, count)) {
                long[] flags = chunk.words(vec, first, count);
                toFlags(vec, flags, count);
                for (int i = 0; i < count; i += Long.SIZE) {
                    mask[(first + i) >>> 6] &= pack(flags, i);
                }
            }
        }
    }

    private boolean rulesOutAll(LongPredicate filter, Stats stats) {
        int probes = 0;
        for (int r = ranges.firstReaching(stats.min()); r < ranges.count() && ranges.low(r) <= stats.max(); r++) {
            long word = Math.max(ranges.low(r), stats.min());
            long last = Math.min(ranges.high(r), stats.max());
            do {
                long hash = column.type().isWord()
                        ? Bytes.mix(word)
                        : rows.dictionary(column).hash((int) word);
                if (++probes > MOST_PROBES || filter.test(hash)) {
                    return false;
                }
            } while (word++ != last);
        }
        return true;
    }

    /**
     * Tests eight codes with each subtraction, which their spare top bits allow. Returns the first row left untested.
     */
    private int siftByteCodes(Vec vec, long[] mask, int end) {
        long lows = ranges.low(0) * EACH_BYTE;
        long highs = (ranges.high(0) * EACH_BYTE) | TOP_BITS;
        ByteBuffer codes = vec.values();
        for (int w = 0; w < end >>> 6; w++) {
            long bits = 0;
            for (int i = 0; i < Long.SIZE; i += Long.BYTES) {
                long eight = codes.getLong(w * Long.SIZE + i);
                long passes = ((eight | TOP_BITS) - lows) & (highs - eight) & TOP_BITS;
                bits |= ((passes * TOP_BITS_TOGETHER) >>> 56) << i;
            }
            mask[w] &= bits;
        }
        return end & -Long.SIZE;
    }

    /** Replaces each word by 1 if it passes and by 0 if not. */
    private void toFlags(Vec vec, long[] words, int count) {
        if (ranges.count() == 1) {
            within(words, count, ranges.low(0), ranges.high(0) - ranges.low(0));
        } else if (vec.isCoded()) {
            byte[] passes = passingCodes(vec.dictionary());
            for (int i = 0; i < count; i++) {
                words[i] = passes[(int) words[i]];
            }
        } else {
            for (int i = 0; i < count; i++) {
                words[i] = ranges.contains(words[i]) ? 1 : 0;
            }
        }
        Arrays.fill(words, count, Bits.wordsFor(count) * Long.SIZE, 0);
    }

    private static void within(long[] words, int count, long low, long span) {
        for (int i = 0; i < count; i++) {
            words[i] = atMost(words[i] - low, span);
        }
    }

    private static long pack(long[] flags, int first) {
        long bits = 0;
        for (int i = 0; i < Long.SIZE; i += 4) {
            int at = first + i;
            bits |= (flags[at] | (flags[at + 1] << 1) | (flags[at + 2] << 2) | (flags[at + 3] << 3)) << i;
        }
        return bits;
    }

    private static boolean anySet(long[] mask, int first, int count) {
        long any = 0;
        for (int w = first >>> 6; w < Bits.wordsFor(first + count); w++) {
            any |= mask[w];
        }
        return any != 0;
    }

    /** 1 if {@code a <= b} as unsigned numbers, and otherwise 0. */
    private static long atMost(long a, long b) {
        return ((~a | b) & ((a ^ b) | ~(b - a))) >>> 63;
    }

    private byte[] passingCodes(Vec dictionary) {
        byte[] passes = passingCodes;
        if (passes == null) {
            passes = new byte[Math.max(1, dictionary.rows())];
            for (int r = 0; r < ranges.count(); r++) {
                Arrays.fill(passes, (int) ranges.low(r), (int) ranges.high(r) + 1, (byte) 1);
            }
            passingCodes = passes;
        }
        return passes;
    }
}
