package dev.varve.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.sort.SortKey;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/** One day's trades in order of arrival, the same in every run. */
final class Ticks {
    static final String TABLE = "trade";
    static final Instant OPEN = Instant.parse("2026-01-05T09:30:00Z");
    static final Column TIME = new Column(0, "time", ColumnType.TIMESTAMP);
    static final Column SYM = new Column(1, "sym", ColumnType.SYMBOL);
    static final Column EX = new Column(2, "ex", ColumnType.SYMBOL);
    static final Column PRICE = new Column(3, "price", ColumnType.FLOAT);
    static final Column SIZE = new Column(4, "size", ColumnType.LONG);
    static final List<Column> COLUMNS = List.of(TIME, SYM, EX, PRICE, SIZE);
    static final List<SortKey> DISK_ORDER = SortKey.ascending(List.of(SYM, TIME));
    static final Schema SCHEMA = new Schema(
            COLUMNS.stream().map(c -> ArrowTypes.field(c.name(), c.type())).toList());

    private static final Duration SESSION = Duration.ofMinutes(390);
    private static final int SYMBOLS = 5_000;
    private static final int EXCHANGES = 12;

    private final long[] times;
    private final int[] symbols;
    private final int[] exchanges;
    private final double[] prices;
    private final long[] sizes;

    Ticks(int rows) {
        times = new long[rows];
        symbols = new int[rows];
        exchanges = new int[rows];
        prices = new double[rows];
        sizes = new long[rows];
        SplittableRandom random = new SplittableRandom(1);
        double[] zipf = IntStream.rangeClosed(1, SYMBOLS)
                .mapToDouble(rank -> 1.0 / rank)
                .toArray();
        Arrays.parallelPrefix(zipf, Double::sum);
        int[] cents = random.ints(SYMBOLS, 1_000, 51_000).toArray();
        double meanGap = (double) SESSION.toNanos() / rows;
        long time = Entry.nanosOf(OPEN);
        for (int row = 0; row < rows; row++) {
            int found = Arrays.binarySearch(zipf, random.nextDouble(zipf[SYMBOLS - 1]));
            int rank = found < 0 ? -found - 1 : found;
            time += 1 + (long) (meanGap * random.nextExponential());
            cents[rank] = Math.max(1, cents[rank] + random.nextInt(-2, 3));
            times[row] = time;
            symbols[row] = rank;
            exchanges[row] = Math.min(random.nextInt(EXCHANGES), random.nextInt(EXCHANGES));
            prices[row] = cents[rank] / 100.0;
            sizes[row] = random.nextInt(10) < 6 ? 100L * random.nextInt(1, 6) : random.nextInt(1, 100);
        }
    }

    /** Four letters, in an order that has nothing to do with the rank. Rank 0 trades most. */
    static String symbol(int rank) {
        char[] letters = new char[4];
        for (int i = 0, rest = rank * 7_919; i < letters.length; i++, rest /= 26) {
            letters[i] = (char) ('A' + rest % 26);
        }
        return new String(letters);
    }

    static String exchange(int rank) {
        return "X" + (char) ('A' + rank);
    }

    static Assembly.Builder assembly(Path folder) {
        return Assembly.builder("jmh", folder).environment(Map.of()).table(TABLE, table -> {
            COLUMNS.forEach(column -> table.column(column.name(), column.type().qName()));
            table.partitionBy("time").sortBy("sym", "time").attribute("sym", "parted");
        });
    }

    /** Up to a block of one column, with symbols as plain text. */
    Vec vec(Column column, int from, int to, Arena arena) {
        VecBuilder out = VecBuilder.plain(column.type(), arena);
        for (int row = from; row < to; row++) {
            switch (column.name()) {
                case "time" -> out.appendWord(times[row]);
                case "sym" -> appendText(symbol(symbols[row]), out);
                case "ex" -> appendText(exchange(exchanges[row]), out);
                case "price" -> out.appendNumber(prices[row]);
                default -> out.appendWord(sizes[row]);
            }
        }
        return out.build();
    }

    /** As the stream tier holds them. */
    MemoryRows rows(int from, int to, Arena arena) {
        MemoryTable table = new MemoryTable(COLUMNS, TIME, arena);
        for (int first = from; first < to; first += Vec.MAX_ROWS) {
            int start = first;
            int end = Math.min(to, first + Vec.MAX_ROWS);
            try (Arena passing = new Arena()) {
                table.append(
                        COLUMNS.stream().map(c -> vec(c, start, end, passing)).toArray(Vec[]::new), 0, end - start);
            }
        }
        return table.view();
    }

    /** As a publisher sends them, with symbols as plain text. */
    VectorSchemaRoot batch(int from, int to, BufferAllocator allocator) {
        VectorSchemaRoot batch = VectorSchemaRoot.create(SCHEMA, allocator);
        for (int row = from; row < to; row++) {
            int at = row - from;
            ((TimeStampVector) batch.getVector(TIME.id())).setSafe(at, times[row]);
            ((VarCharVector) batch.getVector(SYM.id()))
                    .setSafe(at, symbol(symbols[row]).getBytes(UTF_8));
            ((VarCharVector) batch.getVector(EX.id()))
                    .setSafe(at, exchange(exchanges[row]).getBytes(UTF_8));
            ((Float8Vector) batch.getVector(PRICE.id())).setSafe(at, prices[row]);
            ((BigIntVector) batch.getVector(SIZE.id())).setSafe(at, sizes[row]);
        }
        batch.setRowCount(to - from);
        return batch;
    }

    /** Leaves the day as one date partition. */
    void store(Database database) {
        try (BufferAllocator allocator = new RootAllocator()) {
            for (int from = 0; from < times.length; from += Vec.MAX_ROWS) {
                try (VectorSchemaRoot batch = batch(from, Math.min(times.length, from + Vec.MAX_ROWS), allocator)) {
                    database.append(TABLE, batch);
                }
            }
        }
        database.endOfDay();
    }

    static void appendText(String text, VecBuilder out) {
        byte[] bytes = text.getBytes(UTF_8);
        out.appendBytes(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 0, bytes.length);
    }
}
