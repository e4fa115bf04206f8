package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A share of the crash points by default, and with {@code -Dvarve.crashes=N} every one, for each of N seeds. */
@ExtendWith(NoLeaks.class)
class PowerLossTest {
    private static final int SEEDS = Integer.getInteger("varve.crashes", 0);

    static LongStream seeds() {
        return LongStream.range(0, Math.max(1, SEEDS)).map(seed -> seed + Long.getLong("varve.seed", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverACrashStopsNothingAcknowledgedIsLost(long seed) {
        Crashes crashes = new Crashes(seed, SEEDS > 0 ? 1 : 0.04, null);
        crashes.duringAll();

        System.out.println(
                crashes.counts().values().stream().reduce(0, Integer::sum) + " crashes: " + crashes.counts());
        assertThat(crashes.counts())
                .containsKeys(
                        "end of day", "migration", "load", "delete", "snapshot", "replication", "recovery", "restore");
    }

    @Test
    void aJournalThatIsNotSyncedIsFoundOut() {
        Crashes crashes = new Crashes(1, 0.3, site -> !site.contains("Journal.awaitDurable"));

        assertThatThrownBy(crashes::duringGroupCommits).hasMessageContaining("all that was acknowledged");
    }
}
