package dev.varve.benchmarks;

import dev.varve.benchmarks.TradingDay.Terms;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.griffin.SqlException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * QuestDB through its row API, with a synced commit for each batch. Its tables stay in order of time, so it has no
 * sort. The index is added afterwards, which is about twice as fast as syncing it with every commit.
 */
final class QuestDbStore implements Store {
    private final TradingDay day;
    private final EmbeddedQuestDb questDb;

    QuestDbStore(Path folder, TradingDay day) throws Exception {
        this.day = day;
        this.questDb = new EmbeddedQuestDb(folder);
        questDb.execute("""
                CREATE TABLE trade (
                    time TIMESTAMP_NS, sym SYMBOL CAPACITY 8192 CACHE, ex SYMBOL CACHE, price DOUBLE, size LONG
                ) TIMESTAMP(time) PARTITION BY DAY BYPASS WAL
                """);
    }

    @Override
    public String version() {
        return questDb.version();
    }

    @Override
    public List<Step> steps() {
        return List.of(
                new Step(Write.APPEND, this::append),
                new Step(Write.INDEX, () -> questDb.execute("ALTER TABLE trade ALTER COLUMN sym ADD INDEX")));
    }

    @Override
    public Callable<Result> prepare(Question question) throws SqlException {
        return questDb.compile(sql(question, day.terms()));
    }

    @Override
    public void close() {
        questDb.close();
    }

    private void append() {
        try (TableWriterAPI writer = questDb.writer("trade")) {
            for (VectorSchemaRoot batch : day.batches()) {
                QuestDbTrades.write(batch, writer);
                writer.commit();
            }
        }
    }

    private static String sql(Question question, Terms terms) {
        return switch (question) {
            case SYMBOL_HOUR ->
                "SELECT * FROM trade WHERE sym = '%s' AND time >= %s AND time < %s"
                        .formatted(terms.symbol(), terms.start(), terms.end());
            case SUM -> "SELECT sum(price) FROM trade";
            case COUNT ->
                "SELECT count() FROM trade WHERE ex = '%s' AND size >= %s"
                        .formatted(terms.exchange(), terms.leastSize());
            case TOTALS_BY_SYMBOL -> "SELECT sym, avg(price), sum(size) FROM trade";
            case LAST_BY_SYMBOL -> "SELECT sym, price FROM trade LATEST ON time PARTITION BY sym";
            // No minute is empty, so nothing is filled. FILL(PREV) selects a plan that streams and does not hash.
            case BARS -> """
                SELECT time, first(price), max(price), min(price), last(price), sum(size)
                FROM trade WHERE sym = '%s' SAMPLE BY 1m FILL(PREV)
                """.formatted(terms.busiestSymbol());
        };
    }
}
