package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
    @ParameterizedTest
    @CsvSource({
        "0D00:10:00, PT10M",
        "1D00:00:00, P1D",
        "0D00:00:01.000000005, PT1.000000005S",
        "1D, P1D",
        "1D12, PT36H",
        "0D01:30, PT90M",
        "00:10:00, PT10M",
        "36:00, PT36H",
        "1 days, P1D",
        "90 Minutes, PT90M",
        "90 MINUTES, PT90M",
        "1.5h, PT90M",
        "250ms, PT0.25S",
        "5 weeks, P35D",
        "3 months, P90D",
        "1 year, P365D",
        "2 Years, P730D",
        "1000 years, P365000D",
        "PT10M, PT10M"
    })
    void lengthsOfTime(String text, Duration expected) {
        assertThat(Quantities.duration(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "600, needs a clear unit",
        "0, needs a clear unit",
        "3M, needs a clear unit",
        "2 fortnights, has an unknown unit",
        "-1 day, is not a length of time",
        "0D00:61:00, is not a length of time",
        "'1,5 days', is not a length of time",
        "1e99 years, is out of range",
        "PT-1S, is out of range"
    })
    void whatIsNoLengthOfTime(String text, String message) {
        assertThatThrownBy(() -> Quantities.duration(text)).hasMessageStartingWith(message);
    }

    @ParameterizedTest
    @CsvSource({"01:35:00, 01:35", "1:35, 01:35", "0D23:59:59.5, 23:59:59.5"})
    void timesOfDay(String text, LocalTime expected) {
        assertThat(Quantities.timeOfDay(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"24:00:00", "5700", "1D00:00:00", "2 hours", "1:35 PM"})
    void whatIsNoTimeOfDay(String text) {
        assertThatThrownBy(() -> Quantities.timeOfDay(text)).hasMessageStartingWith("is not a time of day");
    }

    @ParameterizedTest
    @CsvSource({
        "2 TB, 2000000000000, 2 TB",
        "1.5gb, 1500000000, 1500 MB",
        "1 GIB, 1073741824, 1 GiB",
        "20Gi, 21474836480, 20 GiB",
        "65_536, 65536, 64 KiB",
        "1001 bytes, 1001, 1001 bytes"
    })
    void sizes(String text, long bytes, String shown) {
        assertThat(Quantities.size(text, 1)).isEqualTo(bytes);
        assertThat(Quantities.sizeText(bytes)).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource({"lots, is not a size", "2 parsecs, is not a size", "0 GB, is too small", "9000 PiB, is too large"})
    void whatIsNoSize(String text, String message) {
        assertThatThrownBy(() -> Quantities.size(text, 1)).hasMessageStartingWith(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"500000", "500_000", "5e5", "500000.0", "+500000"})
    void wholeNumbers(String text) {
        assertThat(Quantities.whole(text, 0, Long.MAX_VALUE)).isEqualTo(500_000);
    }

    @Test
    void aLifetimeMustSayMinutesOrMonths() {
        assertThatThrownBy(() -> Quantities.lifetime("3 m")).hasMessageContaining("minutes or months");
        assertThat(Quantities.lifetime("PT3M")).isEqualTo(Quantities.lifetime("3 min"));
    }
}
