package dev.varve.spec;

import dev.varve.memory.MemoryLimit;
import dev.varve.policy.Store;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@code sm} section apart from its tiers, with the environment's overrides applied. A count of threads that is 0
 * means all cores.
 *
 * @param enforceSchema whether a batch must have the exact types, rather than ones that convert without loss
 * @param initialImport whether the first start converts the kdb+ database in the date mount's {@code data} folder
 * @param chunkSize rows handled at a time
 * @param journalArchive where closed journal files go, if anywhere
 * @param reloadTimeout how long a reader's lease outlives its last renewal
 * @param expiryGrace how long a date that is due for deletion is still kept
 * @param reconnectWait the pause between attempts to reach the bus
 */
public record EngineSettings(
        boolean enforceSchema,
        boolean initialImport,
        int chunkSize,
        long sortLimitBytes,
        long streamBudgetBytes,
        JournalSync journalSync,
        Store.@Nullable Remote journalArchive,
        Duration reloadTimeout,
        Duration expiryGrace,
        Duration reconnectWait,
        int eoiThreads,
        int eodThreads,
        int migrationThreads) {
    public static final long DEFAULT_SORT_LIMIT = 10_000_000_000L;

    public MemoryLimit sortLimit() {
        return new MemoryLimit(sortLimitBytes);
    }

    public EngineSettings withoutJournal() {
        return new EngineSettings(
                enforceSchema,
                initialImport,
                chunkSize,
                sortLimitBytes,
                streamBudgetBytes,
                JournalSync.NONE,
                null,
                reloadTimeout,
                expiryGrace,
                reconnectWait,
                eoiThreads,
                eodThreads,
                migrationThreads);
    }
}
