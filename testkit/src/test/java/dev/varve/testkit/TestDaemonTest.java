package dev.varve.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TestDaemonTest {
    private static final String TOKEN = "0123456789abcdef";

    private final MovableClock clock = new MovableClock(Instant.parse("2026-01-05T10:00:00Z"));

    @RegisterExtension
    final TestDaemon daemon = TestDaemon.of(TestDatabaseTest.ASSEMBLY)
            .clock(clock)
            .environment(Map.of("VARVE_TOKENS", "admin:" + TOKEN))
            .token(TOKEN);

    @Test
    void itFollowsItsClockAndKeepsRowsUntilItIsCleared() {
        TableAssert history =
                daemon.assertThat("{\"table\": \"trade\", \"agg\": [\"sym\"], \"scope\": {\"tier\": \"hdb\"}}");
        daemon.start().publish("trade", "time,sym,price,note\n2026-01-05T09:00,A,1,");
        history.hasRowCount(0);
        clock.advance(Duration.ofDays(1));
        history.within(DaemonProcess.PATIENCE).hasRows("sym\nA");
        assertThatThrownBy(daemon::start).hasMessageContaining("running already");
        assertThatThrownBy(() -> daemon.publish("trade", "time\nnever")).isInstanceOf(IllegalArgumentException.class);
        assertThat(daemon.stop()).isZero();

        daemon.clear();
        daemon.start().assertThat("{\"table\": \"trade\"}").hasRowCount(0);
        ProcessHandle process = daemon.process();
        daemon.close();
        assertThat(process.isAlive()).isFalse();
    }

    @Test
    void aFailedStartHasTheCauseAndACallersFolderIsNeverCleared(@TempDir Path folder) {
        try (TestDaemon own = TestDaemon.in(folder)) {
            assertThatThrownBy(own::start).hasMessageContainingAll("code 2", "assembly.yaml");
            assertThatThrownBy(own::clear).hasMessageContaining("temporary");
        }
        assertThat(folder).exists();
    }
}
