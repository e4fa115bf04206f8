package dev.varve.benchmarks;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Filter;
import dev.varve.Query;
import dev.varve.Status;
import dev.varve.benchmarks.TradingDay.Terms;
import dev.varve.policy.Step;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;

/** Varve through its public API, with every setting at its default. */
final class VarveStore implements Store {
    private final TradingDay day;
    private final Database database;

    VarveStore(Path folder, TradingDay day) {
        this(Database.open(builder(folder).build()), day);
    }

    VarveStore(Database database, TradingDay day) {
        this.day = day;
        this.database = database;
    }

    static Assembly.Builder builder(Path folder) {
        return Assembly.builder("benchmark", folder)
                .table(
                        "trade",
                        table -> table.column("time", "timestamp")
                                .column("sym", "symbol")
                                .column("ex", "symbol")
                                .column("price", "float")
                                .column("size", "long")
                                .partitionBy("time")
                                .sortBy("sym", "time")
                                .attribute("sym", "parted"));
    }

    long lastTierBytes() {
        List<Status.TierStatus> tiers = database.status().tiers();
        return tiers.get(tiers.size() - 1).bytes();
    }

    @Override
    public String version() throws IOException {
        try (InputStream file = VarveStore.class.getResourceAsStream("build.properties")) {
            Properties build = new Properties();
            build.load(file);
            return build.getProperty("version", "unknown");
        }
    }

    @Override
    public List<Step> steps() {
        return List.of(
                new Step(Write.APPEND, () -> day.batches().forEach(batch -> database.append("trade", batch))),
                new Step(Write.END_OF_INTERVAL, database::endOfInterval),
                new Step(Write.END_OF_DAY, database::endOfDay));
    }

    @Override
    public Callable<Result> prepare(Question question) {
        Query query = query(question, day.terms());
        return () -> ArrowResults.read(database.query(query));
    }

    @Override
    public void close() {
        database.close();
    }

    private static Query query(Question question, Terms terms) {
        Query trade = Query.from("trade");
        return switch (question) {
            case SYMBOL_HOUR ->
                trade.where(Filter.equal("sym", terms.symbol()))
                        .between(Instant.EPOCH.plusNanos(terms.start()), Instant.EPOCH.plusNanos(terms.end()));
            case SUM -> trade.aggregate("total", "sum", "price");
            case COUNT ->
                trade.where(Filter.equal("ex", terms.exchange()))
                        .where(Filter.atLeast("size", terms.leastSize()))
                        .aggregate("trades", "count");
            case TOTALS_BY_SYMBOL ->
                trade.groupBy("sym").aggregate("mean", "avg", "price").aggregate("volume", "sum", "size");
            case LAST_BY_SYMBOL -> trade.groupBy("sym").aggregate("close", "last", "price");
            case BARS ->
                trade.where(Filter.equal("sym", terms.busiestSymbol()))
                        .bucket(Duration.ofMinutes(1))
                        .aggregate("open", "first", "price")
                        .aggregate("high", "max", "price")
                        .aggregate("low", "min", "price")
                        .aggregate("close", "last", "price")
                        .aggregate("volume", "sum", "size");
        };
    }
}
