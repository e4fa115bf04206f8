package dev.varve.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource({
        "PT10M, PT0S,  2026-03-01T10:03:00Z,           2026-03-01T10:10:00Z",
        "PT10M, PT0S,  2026-03-01T10:10:00Z,           2026-03-01T10:20:00Z",
        "PT10M, PT0S,  2026-03-01T10:09:59.999999999Z, 2026-03-01T10:10:00Z",
        "PT10M, PT0S,  2026-02-28T23:55:00Z,           2026-03-01T00:00:00Z",
        "PT10M, PT90S, 2026-03-01T10:00:00Z,           2026-03-01T10:01:30Z",
        "PT10M, PT25M, 2026-03-01T10:00:00Z,           2026-03-01T10:05:00Z",
        "PT7H,  PT0S,  1970-01-01T21:00:00Z,           1970-01-02T04:00:00Z",
        "PT10M, PT0S,  1969-12-31T23:45:00Z,           1969-12-31T23:50:00Z",
        "PT10M, PT0S,  1969-12-31T23:40:00Z,           1969-12-31T23:50:00Z",
        "PT1S,  PT0S,  2500-01-01T00:00:00.5Z,         2500-01-01T00:00:01Z"
    })
    void anIntervalEndsStrictlyLater(Duration freq, Duration offset, Instant after, Instant expected) {
        assertThat(new Schedule(freq, offset, LocalTime.MIDNIGHT).nextInterval(after))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "02:15, 2026-03-29T02:14:59Z, 2026-03-29T02:15:00Z",
        "02:15, 2026-03-29T02:15:00Z, 2026-03-30T02:15:00Z",
        "00:00, 2028-02-28T23:59:59Z, 2028-02-29T00:00:00Z"
    })
    void aDayEndsStrictlyLaterInUtc(LocalTime snap, Instant after, Instant expected) {
        assertThat(new Schedule(Duration.ofHours(1), Duration.ZERO, snap).nextSnap(after))
                .isEqualTo(expected);
    }

    @Test
    void anIntervalHasALength() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Schedule(Duration.ZERO, Duration.ZERO, LocalTime.NOON));
    }
}
