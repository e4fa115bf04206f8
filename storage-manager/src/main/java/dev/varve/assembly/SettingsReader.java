package dev.varve.assembly;

import dev.varve.policy.Schedule;
import dev.varve.policy.Store;
import dev.varve.spec.EngineSettings;
import dev.varve.spec.JournalSync;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Reads the engine's settings. Where the environment and the file both give one, the environment wins. */
final class SettingsReader {
    private static final int DEFAULT_CHUNK_SIZE = 500_000;

    private static final long DEFAULT_STREAM_BUDGET = 1L << 30;
    private static final long MIN_STREAM_BUDGET = 64 << 10;
    private static final Duration DEFAULT_EXPIRY_GRACE = Duration.ofDays(7);
    private static final Duration DEFAULT_RECONNECT_WAIT = Duration.ofMillis(250);
    private static final int MAX_THREADS = 4096;

    private enum PeachLevel {
        PART,
        TABLE,
        COLUMN
    }

    private SettingsReader() {}

    static EngineSettings read(
            Section sm, Schedule schedule, Locations locations, Function<String, Value> environment) {
        checkIdleKeys(sm);
        Section journal = sm.at("journal").section(Keys.JOURNAL);
        JournalSync sync =
                journal.at("sync").choice(JournalSync.class, "a way to sync").orElse(JournalSync.FSYNC);
        long sortLimit = sm.at("sortLimitGB").as(Quantities::gigabytes).orElse(EngineSettings.DEFAULT_SORT_LIMIT);
        return new EngineSettings(
                sm.at("enforceSchema").flag().orElse(false),
                sm.at("initialImport").flag().orElse(false),
                sm.at("chunkSize").integer(1, Integer.MAX_VALUE).orElse(DEFAULT_CHUNK_SIZE),
                environment
                        .apply("KXI_SM_EOD_SORT_LIMIT")
                        .as(Quantities::gigabytes)
                        .orElse(sortLimit),
                sm.at("streamBudget")
                        .as(text -> Quantities.size(text, MIN_STREAM_BUDGET))
                        .orElse(DEFAULT_STREAM_BUDGET),
                sync,
                journal.at("archive")
                        .as(text -> {
                            if (sync == JournalSync.NONE) {
                                throw new Refusal("would stay empty, since sync is none; remove one of the two");
                            }
                            return (Store.Remote) Locations.asObjectStore(locations.store(text));
                        })
                        .orElse(null),
                sm.at("reloadTimeout").as(Quantities::period).orElse(schedule.freq()),
                sm.at("expiryGrace").as(Quantities::lifetime).orElse(DEFAULT_EXPIRY_GRACE),
                sm.at("waitTm")
                        .integer(0, Integer.MAX_VALUE)
                        .map(Duration::ofMillis)
                        .orElse(DEFAULT_RECONNECT_WAIT),
                threads(environment.apply("KXI_SM_EOI_THREADS")),
                threads(environment.apply("KXI_SM_EOD_THREADS")),
                threads(environment.apply("KXI_SM_DBM_THREADS")));
    }

    private static int threads(Value variable) {
        return variable.integer(0, MAX_THREADS).orElse(0);
    }

    private static void checkIdleKeys(Section sm) {
        sm.at("eodPeachLevel").items().forEach(level -> level.choice(PeachLevel.class, "a level of parallelism"));
        List.of("idbUsed", "disableREST", "disableDiscovery")
                .forEach(key -> sm.at(key).flag());
        sm.at("pctMemThreshold").as(text -> {
            BigDecimal share = Quantities.number(text);
            if (share.signum() < 0 || share.compareTo(BigDecimal.ONE) > 0) {
                throw new Refusal("is out of range; write a fraction from 0 to 1");
            }
            return share;
        });
    }
}
