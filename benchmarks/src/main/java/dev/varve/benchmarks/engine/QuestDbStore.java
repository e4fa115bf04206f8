package dev.varve.benchmarks.engine;

import static java.util.stream.Collectors.joining;

import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.benchmarks.workload.Terms;
import dev.varve.policy.Step;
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
    private final Day day;
    private final EmbeddedQuestDb questDb;

    QuestDbStore(Path folder, Day day) throws Exception {
        this.day = day;
        this.questDb = new EmbeddedQuestDb(folder);
        questDb.execute("CREATE TABLE ticks (%s) TIMESTAMP(time) PARTITION BY DAY BYPASS WAL"
                .formatted(day.columns().stream().map(QuestDbStore::declare).collect(joining(", "))));
    }

    @Override
    public String version() {
        return questDb.version();
    }

    @Override
    public List<Step> steps() {
        return List.of(
                new Step(Write.APPEND, this::append),
                new Step(Write.INDEX, () -> questDb.execute("ALTER TABLE ticks ALTER COLUMN sym ADD INDEX")));
    }

    @Override
    public Callable<Result> prepare(Question question) throws SqlException {
        return questDb.compile(sql(question, day.terms()));
    }

    @Override
    public void close() {
        questDb.close();
    }

    private static String declare(Column column) {
        return column.name()
                + switch (column.kind()) {
                    case TIMESTAMP -> " TIMESTAMP_NS";
                    case SYMBOL -> column.name().equals("sym") ? " SYMBOL CAPACITY 8192 CACHE" : " SYMBOL CACHE";
                    case FLOAT -> " DOUBLE";
                    case LONG -> " LONG";
                };
    }

    private void append() {
        try (TableWriterAPI writer = questDb.writer(Day.TABLE)) {
            for (VectorSchemaRoot batch : day.batches()) {
                QuestDbRows.write(batch, day.columns(), writer);
                writer.commit();
            }
        }
    }

    private static String sql(Question question, Terms terms) {
        String price = terms.price().name();
        String size = terms.size().name();
        return switch (question) {
            case SYMBOL_HOUR ->
                "SELECT * FROM ticks WHERE sym = '%s' AND time >= %s AND time < %s"
                        .formatted(terms.symbol(), terms.start(), terms.end());
            case SUM -> "SELECT sum(%s) FROM ticks".formatted(price);
            case COUNT -> "SELECT count() FROM ticks WHERE " + terms.countedInSql();
            case TOTALS_BY_SYMBOL -> "SELECT sym, avg(%s), sum(%s) FROM ticks".formatted(price, size);
            case LAST_BY_SYMBOL -> "SELECT sym, %s FROM ticks LATEST ON time PARTITION BY sym".formatted(price);
            // No minute is empty, so nothing is filled. FILL(PREV) selects a plan that streams and does not hash.
            case BARS -> """
                SELECT time, first(%1$s), max(%1$s), min(%1$s), last(%1$s), sum(%2$s)
                FROM ticks WHERE sym = '%3$s' SAMPLE BY 1m FILL(PREV)
                """.formatted(price, size, terms.busiestSymbol());
        };
    }
}
