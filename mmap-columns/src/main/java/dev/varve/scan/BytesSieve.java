package dev.varve.scan;

import dev.varve.vector.Bits;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.stream.IntStream;

/** Tests strings, binary and guids one by one. */
record BytesSieve(Rows rows, Column column, BytesTest test) implements Sieve {
    @Override
    public Verdict judge(int block) {
        Stats stats = rows.stats(column, block);
        boolean absent = stats.min() > stats.max()
                || (test instanceof BytesTest.OneOf oneOf && lacksAll(rows, column, block, oneOf.entries()));
        return absent ? Verdict.NONE : Verdict.SOME;
    }

    @Override
    public void sift(int block, long[] mask, int words) {
        Vec vec = rows.block(column, block);
        Sieve.dropNulls(vec, mask, words);
        for (int w = 0; w < words; w++) {
            for (long left = mask[w]; left != 0; left &= left - 1) {
                int row = w * Long.SIZE + Long.numberOfTrailingZeros(left);
                if (!test.test(vec.bytes(), vec.start(row), vec.length(row))) {
                    Bits.clear(mask, row);
                }
            }
        }
    }

    /** Whether the block's Bloom filter, if it has one, rules out each of some values. */
    static boolean lacksAll(Rows rows, Column column, int block, Vec values) {
        return rows.filter(column, block)
                .map(filter -> IntStream.range(0, values.rows()).noneMatch(i -> filter.test(values.hash(i))))
                .orElse(false);
    }
}
