package dev.varve.cli.demo;

import dev.varve.Database;
import dev.varve.RowWriter;
import dev.varve.cli.demo.Market.Company;
import dev.varve.cli.terminal.Amounts;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Feeds a few trading days, and stops in the middle of the last, so that every tier has rows. */
final class Feed implements AutoCloseable {
    private static final LocalDate FIRST_DAY = LocalDate.of(2026, 1, 5);
    private static final int WHOLE_DAYS = 3;
    private static final int OPENING_HOUR = 8;
    private static final int CLOSING_HOUR = 16;
    private static final int PRESENT_HOUR = 13;
    private static final int HOURS_AN_INTERVAL = 2;
    private static final int TRADES_AN_HOUR = 62_500;
    private static final int LATE_TRADES = 500;
    private static final Duration HOUR = Duration.ofHours(1);

    private final Database database;
    private final Terminal terminal;
    private final Market market = new Market();
    private final BufferAllocator allocator = new RootAllocator();
    private final VectorSchemaRoot batch;

    Feed(Database database, Terminal terminal) {
        this.database = database;
        this.terminal = terminal;
        this.batch = VectorSchemaRoot.create(database.schema("trade"), allocator);
    }

    void run() {
        list(database, Market.COMPANIES);
        terminal.println("  " + Market.COMPANIES.size() + " companies are listed, in a table keyed by sym.\n");
        for (int day = 0; day < WHOLE_DAYS; day++) {
            String trading = trade(FIRST_DAY.plusDays(day), CLOSING_HOUR);
            String ending = "   EOD " + padded(Stopwatch.timeOf(database::endOfDay));
            terminal.println(trading + ending + "   migrate " + padded(Stopwatch.timeOf(database::migrate)));
        }
        terminal.println(trade(FIRST_DAY.plusDays(WHOLE_DAYS), PRESENT_HOUR) + "   still trading");

        market.trade(at(FIRST_DAY, CLOSING_HOUR), Duration.ofMinutes(5), LATE_TRADES, batch);
        database.append("trade", batch);
        list(database, List.of(new Company("PEAT", "Peat Wind & Solar", "energy")));
        terminal.println("\n  " + LATE_TRADES + " trades of " + FIRST_DAY + " arrive late, and PEAT changes its name.");
    }

    @Override
    public void close() {
        batch.close();
        allocator.close();
    }

    static void list(Database database, List<Company> companies) {
        try (RowWriter rows = database.writer("company")) {
            for (Company company : companies) {
                rows.set("sym", company.sym())
                        .set("name", company.name())
                        .set("sector", company.sector())
                        .endRow();
            }
        }
    }

    /** Returns a line that says how long the engine took. */
    private String trade(LocalDate day, int untilHour) {
        Stopwatch appends = new Stopwatch();
        Stopwatch intervals = new Stopwatch();
        for (int hour = OPENING_HOUR; hour < untilHour; hour++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new Fault(Fault.Kind.STATE, "the demo was stopped");
            }
            market.trade(at(day, hour), HOUR, TRADES_AN_HOUR, batch);
            appends.time(() -> database.append("trade", batch));
            if ((hour + 1) % HOURS_AN_INTERVAL == 0) {
                intervals.time(database::endOfInterval);
            }
        }
        int hours = untilHour - OPENING_HOUR;
        return String.format(
                Locale.ROOT,
                "  %s  %,7d trades   append %s   %d EOIs %s",
                day,
                hours * TRADES_AN_HOUR,
                padded(appends.total()),
                hours / HOURS_AN_INTERVAL,
                padded(intervals.total()));
    }

    private static Instant at(LocalDate day, int hour) {
        return day.atTime(hour, 0).toInstant(ZoneOffset.UTC);
    }

    private static String padded(Duration time) {
        return String.format(Locale.ROOT, "%8s", Amounts.millis(time));
    }
}
