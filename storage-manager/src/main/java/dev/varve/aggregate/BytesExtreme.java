package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@code min} and {@code max} of text, binary and guids, by their bytes. A value is copied only when it takes the lead.
 */
final class BytesExtreme extends Accumulator<BytesExtreme> {
    private static final int ARRAY_HEADER_BYTES = 24;

    private final Column column;
    private final int better;
    private byte[] @Nullable [] best = new byte[0][];
    private long heapBytes;

    BytesExtreme(AggregateFunction function, Column column) {
        this.column = column;
        this.better = function == AggregateFunction.MAX ? 1 : -1;
    }

    @Override
    void resize(int groups) {
        best = Arrays.copyOf(best, groups);
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec values = vec(block, column);
        for (int row = from; row < to; row++) {
            offer(group, values, row);
        }
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec values = vec(block, column);
        for (int i = 0; i < count; i++) {
            offer(groups[i], values, rows[i]);
        }
    }

    @Override
    void merge(BytesExtreme other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            byte[] theirs = other.best[group];
            byte[] mine = best[groups[group]];
            if (theirs != null && (mine == null || Integer.signum(Arrays.compareUnsigned(theirs, mine)) == better)) {
                best[groups[group]] = theirs;
            }
        }
    }

    @Override
    long extraBytes() {
        return heapBytes;
    }

    @Override
    Result finish(int groups, Arena arena) {
        Buffer scratch = new Buffer(arena);
        return (group, into) -> {
            byte[] value = best[group];
            if (value == null) {
                into.appendNull();
            } else {
                into.appendBytes(scratch.reserve(value.length).put(0, value), 0, value.length);
            }
        };
    }

    private void offer(int group, Vec values, int row) {
        byte[] mine = best[group];
        if (!values.isNull(row) && (mine == null || Integer.signum(compare(values, row, mine)) == better)) {
            best[group] = new byte[values.length(row)];
            values.bytes().get(values.start(row), best[group]);
            heapBytes += values.length(row) + (mine == null ? ARRAY_HEADER_BYTES : -mine.length);
        }
    }

    private static int compare(Vec values, int row, byte[] other) {
        ByteBuffer bytes = values.bytes();
        int start = values.start(row);
        int length = values.length(row);
        for (int i = 0; i < Math.min(length, other.length); i++) {
            if (bytes.get(start + i) != other[i]) {
                return Byte.compareUnsigned(bytes.get(start + i), other[i]);
            }
        }
        return length - other.length;
    }
}
