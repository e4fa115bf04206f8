package dev.varve.formats.parquet;

import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.vector.Words;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.parquet.format.BoundaryOrder;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/** The statistics of a column chunk and of its pages, for other engines. Lists and long values have none. */
record Bounds(@Nullable Statistics chunk, @Nullable ColumnIndex pages) {
    private static final int LONGEST_VALUE = 256;

    /** A row of some block. */
    private record Value(Vec block, int row) {
        static final Comparator<Value> ORDER = (a, b) -> a.block.compare(a.row, b.block, b.row);
    }

    static Bounds of(List<Vec> blocks, List<Stats> stats, Arena arena) {
        if (blocks.get(0).type().layout() == Layout.LIST) {
            return new Bounds(null, null);
        }
        ColumnIndex index =
                new ColumnIndex(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), BoundaryOrder.UNORDERED);
        List<Value> extremes = new ArrayList<>();
        for (int page = 0; page < blocks.size(); page++) {
            List<Value> both = extremes(blocks.get(page), stats.get(page), arena);
            if (both.stream()
                    .anyMatch(value -> !value.block.type().isWord() && value.block.length(value.row) > LONGEST_VALUE)) {
                return new Bounds(null, null);
            }
            index.addToNull_pages(both.isEmpty());
            index.addToNull_counts(stats.get(page).nulls());
            index.addToMin_values(ByteBuffer.wrap(both.isEmpty() ? new byte[0] : bytes(both.get(0), -0.0)));
            index.addToMax_values(ByteBuffer.wrap(both.isEmpty() ? new byte[0] : bytes(both.get(1), 0.0)));
            extremes.addAll(both);
        }
        Statistics chunk = new Statistics()
                .setNull_count(stats.stream().mapToLong(Stats::nulls).sum());
        extremes.stream().min(Value.ORDER).ifPresent(least -> chunk.setMin_value(bytes(least, -0.0)));
        extremes.stream().max(Value.ORDER).ifPresent(greatest -> chunk.setMax_value(bytes(greatest, 0.0)));
        return new Bounds(chunk, index);
    }

    /** The least and the greatest, or nothing if all are null. */
    private static List<Value> extremes(Vec block, Stats stats, Arena arena) {
        if (stats.nulls() == block.rows()) {
            return List.of();
        }
        if (block.isCoded()) {
            return List.of(
                    new Value(block.dictionary(), (int) stats.min()), new Value(block.dictionary(), (int) stats.max()));
        }
        if (block.type().isWord()) {
            VecBuilder words = VecBuilder.of(block.type(), arena);
            words.appendWord(stats.min());
            words.appendWord(stats.max());
            Vec pair = words.build();
            return List.of(new Value(pair, 0), new Value(pair, 1));
        }
        int least = -1;
        int greatest = -1;
        for (int row = 0; row < block.rows(); row++) {
            if (!block.isNull(row)) {
                least = (least < 0 || block.compare(row, block, least) < 0) ? row : least;
                greatest = (greatest < 0 || block.compare(row, block, greatest) > 0) ? row : greatest;
            }
        }
        return List.of(new Value(block, least), new Value(block, greatest));
    }

    /**
     * Parquet asks that a bound of zero be written as {@code zero}: negative for the least, positive for the greatest.
     */
    private static byte[] bytes(Value value, double zero) {
        Vec block = value.block;
        if (!block.type().isWord()) {
            byte[] bytes = new byte[block.length(value.row)];
            block.bytes().get(block.start(value.row), bytes);
            return bytes;
        }
        Bytes plain = new Bytes();
        PageValues.plain(new long[] {raw(block.type(), block.word(value.row), zero)}, 1, block.type(), plain);
        return Arrays.copyOf(plain.array(), plain.size());
    }

    private static long raw(ColumnType type, long word, double zero) {
        double number = word == 0 ? zero : Words.toDouble(word);
        return type == ColumnType.FLOAT
                ? Double.doubleToRawLongBits(number)
                : type == ColumnType.REAL ? Float.floatToRawIntBits((float) number) : word;
    }
}
