package dev.varve.scan;

import dev.varve.vector.Bytes;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Search;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.Words;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Keeps the rows whose word lies in some ranges, 64 rows at a time and without a branch that depends on a value. */
final class RangeSieve implements Sieve {
    /** Asking a Bloom filter about more values than this would rarely rule a block out. */
    private static final int MOST_PROBES = 256;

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
        for (int w = 0; w < words; w++) {
            if (mask[w] != 0) {
                int first = w * Long.SIZE;
                mask[w] &= passing(vec, first, Math.min(Long.SIZE, vec.rows() - first));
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

    private long passing(Vec vec, int first, int count) {
        if (ranges.count() == 1) {
            long low = ranges.low(0);
            long span = ranges.high(0) - low;
            if (vec.type().isFloating()) {
                return numbersWithin(vec, first, count, low, span);
            }
            return vec.width() == Long.BYTES
                    ? longsWithin(vec.values(), first, count, low, span)
                    : integersWithin(vec, first, count, low, span);
        }
        long bits = 0;
        if (vec.isCoded()) {
            byte[] passes = passingCodes(vec.dictionary());
            for (int i = 0; i < count; i++) {
                bits |= (long) passes[(int) vec.integer(first + i)] << i;
            }
        } else {
            for (int i = 0; i < count; i++) {
                bits |= (ranges.contains(vec.word(first + i)) ? 1L : 0L) << i;
            }
        }
        return bits;
    }

    private static long longsWithin(ByteBuffer values, int first, int count, long low, long span) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= atMost(values.getLong((first + i) << 3) - low, span) << i;
        }
        return bits;
    }

    private static long integersWithin(Vec vec, int first, int count, long low, long span) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= atMost(vec.integer(first + i) - low, span) << i;
        }
        return bits;
    }

    private static long numbersWithin(Vec vec, int first, int count, long low, long span) {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= atMost(Words.of(vec.number(first + i)) - low, span) << i;
        }
        return bits;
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
