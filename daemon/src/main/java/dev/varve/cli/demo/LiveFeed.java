package dev.varve.cli.demo;

import dev.varve.Database;
import dev.varve.Move;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Keeps a served demo busy: trades as they happen, after some months of history that fill its tiers. */
public final class LiveFeed {
    private static final int PAST_DAYS = 60;
    private static final int TRADES_A_DAY = 24_000;
    private static final int TRADES_A_STEP = 400;
    private static final Duration STEP = Duration.ofMillis(200);

    private final Market market = new Market();
    private final SplittableRandom moods = new SplittableRandom(1862);

    /** Writes the demo's assembly, with tiers that suit so many days, and returns where it is. */
    public static Path assemblyIn(Path folder) {
        return Tour.copyAssembly("live.yaml", folder);
    }

    public void fillHistory(Database database) {
        Feed.list(database, Market.COMPANIES);
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = VectorSchemaRoot.create(database.schema("trade"), allocator)) {
            for (LocalDate day = today.minusDays(PAST_DAYS); day.isBefore(today); day = day.plusDays(1)) {
                boolean weekend = day.getDayOfWeek() == DayOfWeek.SATURDAY || day.getDayOfWeek() == DayOfWeek.SUNDAY;
                int trades = (int) (TRADES_A_DAY * moods.nextDouble(0.6, 1.4) * (weekend ? 0.3 : 1));
                market.trade(day.atStartOfDay().toInstant(ZoneOffset.UTC), Duration.ofDays(1), trades, batch);
                database.append("trade", batch);
            }
        }
        database.endOfDay();
        List<Move> unused = database.migrate();
    }

    /** Until this thread is interrupted. {@code counter} is told of each batch's rows. */
    public void trade(Database database, LongConsumer counter) {
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = VectorSchemaRoot.create(database.schema("trade"), allocator)) {
            for (double phase = 0; !Thread.interrupted(); phase += 0.05) {
                market.trade(
                        Instant.now(),
                        STEP,
                        (int) (TRADES_A_STEP * (moods.nextDouble(0.8, 1.2) + 0.4 * Math.sin(phase))),
                        batch);
                database.append("trade", batch);
                counter.accept(batch.getRowCount());
                LockSupport.parkNanos(STEP.toNanos());
            }
        }
    }
}
