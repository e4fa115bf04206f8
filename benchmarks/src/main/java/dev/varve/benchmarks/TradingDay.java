package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.benchmarks.Market.Trade;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampNanoVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** A day of trades as the Arrow batches that every engine is given, with the right answers to the questions about it. */
final class TradingDay implements AutoCloseable {
    static final int BATCH_ROWS = 65_536;
    static final long OPEN = nanosAt("09:30");
    static final long CLOSE = nanosAt("16:00");
    static final Schema SCHEMA = new Schema(List.of(
            Field.nullable("time", MinorType.TIMESTAMPNANO.getType()),
            Field.nullable("sym", MinorType.VARCHAR.getType()),
            Field.nullable("ex", MinorType.VARCHAR.getType()),
            Field.nullable("price", MinorType.FLOAT8.getType()),
            Field.nullable("size", MinorType.BIGINT.getType())));

    private static final long SEED = 1;

    private final BufferAllocator allocator = new RootAllocator();
    private final List<VectorSchemaRoot> batches = new ArrayList<>();
    private final Terms terms;
    private final Oracle oracle;

    /**
     * What the questions ask about.
     *
     * @param symbol the one whose rows are fetched, from {@code start} up to but not including {@code end}
     * @param exchange with {@code leastSize}, selects the rows that are counted; no block statistics can decide either
     */
    record Terms(String symbol, long start, long end, String exchange, long leastSize, String busiestSymbol) {}

    TradingDay(int rows) {
        Market market = new Market(SEED, rows);
        terms = new Terms(
                market.symbols().get(99),
                nanosAt("11:00"),
                nanosAt("12:00"),
                market.exchanges().get(0),
                300,
                market.symbols().get(0));
        oracle = new Oracle(terms);
        for (int left = rows; left > 0; left -= BATCH_ROWS) {
            batches.add(draw(market, Math.min(left, BATCH_ROWS)));
        }
    }

    /** In order of arrival, with no nulls. They are shared, and must not be changed or closed. */
    List<VectorSchemaRoot> batches() {
        return batches;
    }

    /** The allocator of the batches. */
    BufferAllocator allocator() {
        return allocator;
    }

    Terms terms() {
        return terms;
    }

    Answer answer(Question question) {
        return oracle.answer(question);
    }

    @Override
    public void close() {
        batches.forEach(VectorSchemaRoot::close);
        allocator.close();
    }

    private VectorSchemaRoot draw(Market market, int rows) {
        VectorSchemaRoot batch = VectorSchemaRoot.create(SCHEMA, allocator);
        batch.getFieldVectors().forEach(vector -> vector.setInitialCapacity(rows));
        batch.allocateNew();
        var time = (TimeStampNanoVector) batch.getVector("time");
        var sym = (VarCharVector) batch.getVector("sym");
        var ex = (VarCharVector) batch.getVector("ex");
        var price = (Float8Vector) batch.getVector("price");
        var size = (BigIntVector) batch.getVector("size");
        for (int row = 0; row < rows; row++) {
            Trade trade = market.next();
            oracle.add(trade);
            time.set(row, trade.time());
            sym.setSafe(row, trade.sym().getBytes(US_ASCII));
            ex.setSafe(row, trade.ex().getBytes(US_ASCII));
            price.set(row, trade.price());
            size.set(row, trade.size());
        }
        batch.setRowCount(rows);
        return batch;
    }

    private static long nanosAt(String timeOfDay) {
        return TimeUnit.SECONDS.toNanos(
                Instant.parse("2026-01-05T" + timeOfDay + ":00Z").getEpochSecond());
    }
}
