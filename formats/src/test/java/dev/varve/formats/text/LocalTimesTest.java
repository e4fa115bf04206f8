package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.type.ColumnType;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalTimesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            20260105                          |     |     |                  |                         | 2026-01-05T00:00:00Z
            20260105143000                    |     |     |                  |                         | 2026-01-05T14:30:00Z
            20260105T143000.25Z               |     |     |                  |                         | 2026-01-05T14:30:00.25Z
            20260105 143000123                |     |     |                  |                         | 2026-01-05T14:30:00.123Z
            20260105-14:30:00.123             |     |     |                  |                         | 2026-01-05T14:30:00.123Z
            2026/1/5 2:30 PM                  |     |     |                  |                         | 2026-01-05T14:30:00Z
            1/25/2026 12:05:01 am             |     |     |                  |                         | 2026-01-25T00:05:01Z
            25.01.2026, 12:05                 |     |     |                  |                         | 2026-01-25T12:05:00Z
            05/05/2026                        |     |     |                  |                         | 2026-05-05T00:00:00Z
            01/02/2026                        | DMY |     |                  |                         | 2026-02-01T00:00:00Z
            1/2/99 9:00                       | MDY |     |                  |                         | 1999-01-02T09:00:00Z
            Mon, 05 Jan 2026 14:30:00 GMT     |     |     |                  |                         | 2026-01-05T14:30:00Z
            September 5, 2026 3 PM            |     |     |                  |                         | 2026-09-05T15:00:00Z
            05/Jan/2026:14:30:00 +0100        |     |     |                  |                         | 2026-01-05T13:30:00Z
            1767623400123456789               |     |     |                  |                         | 2026-01-05T14:30:00.123456789Z
            1767623400                        |     | S   |                  |                         | 2026-01-05T14:30:00Z
            1767623400.123456                 |     | S   |                  |                         | 2026-01-05T14:30:00.123456Z
            1767623400123                     |     | MS  |                  |                         | 2026-01-05T14:30:00.123Z
            -1.5                              |     | US  |                  |                         | 1969-12-31T23:59:59.9999985Z
            2026-01-05                        |     | S   |                  |                         | 2026-01-05T00:00:00Z
            46027.6041666667                  |     | D   | 1899-12-30T00:00 |                         | 2026-01-05T14:30:00Z
            34200.004241176                   |     | S   | 2026-01-05T00:00 |                         | 2026-01-05T09:30:00.004241176Z
            9:30:00.5                         |     |     | 2026-01-05T00:00 |                         | 2026-01-05T09:30:00.5Z
            2026-05-01 14h30                  |     |     |                  | yyyy-dd-MM HH'h'mm      | 2026-01-05T14:30:00Z
            5.1.26 2:30:00.25 pm +0100        |     |     |                  | %d.%m.%y %I:%M:%S.%f %p %z | 2026-01-05T13:30:00.25Z
            260105                            |     |     |                  | %y%m%d                  | 2026-01-05T00:00:00Z
            143000                            |     |     | 2026-01-05T00:00 | HHmmss                  | 2026-01-05T14:30:00Z
            2026-01-05T14:30                  |     |     |                  | dd/MM/yyyy              | 2026-01-05T14:30:00Z
            """)
    void reads(String text, DateOrder order, CountUnit unit, LocalDateTime origin, String pattern, Instant expected) {
        assertThat(parse(text, notation(ZoneOffset.UTC, order, unit, origin, pattern)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            01/02/2026        |     |                    | settle it with --date-order dmy or --date-order mdy
            13/01/26          |     |                    | its year could be its first part or its last
            01/13/2026        | DMY |                    | '01/13/2026' is not a valid timestamp value: there is no month 13
            1767623400123     |     |                    | settle it with --time-unit, probably ms
            42                |     |                    | settle it with --time-unit
            09:30:00          |     |                    | settle it with --date
            2026-01-05 13:00 PM |   |                    | is not a valid timestamp
            31.02.2026        |     | dd.MM.yyyy         | it is no time of the pattern 'dd.MM.yyyy'
            05.01.2026 02:30  |     | dd.MM.yyyy hh:mm   | only part of a time of day
            05.01.2026        |     | dd.mm.yyyy         | only part of a time of day
            05.01.2026        |     | dd.MM.YYYY         | no whole date
            """)
    void refuses(String text, DateOrder order, String pattern, String message) {
        assertThatThrownBy(() -> parse(text, notation(ZoneOffset.UTC, order, null, null, pattern)))
                .isInstanceOf(BadText.class)
                .hasMessageStartingWith("'" + text + "'")
                .hasMessageContaining(message);
    }

    @Test
    void aCountSince1970IsInNoZoneAndOneFromADateIsOnItsClocks() {
        ZoneId york = ZoneId.of("America/New_York");
        LocalDateTime dayOfTheChange = LocalDateTime.parse("2026-03-08T00:00");

        assertThat(parse("0", notation(york, null, CountUnit.S, null, null))).isEqualTo(Instant.EPOCH);
        assertThat(parse("34200", notation(york, null, CountUnit.S, dayOfTheChange, null)))
                .isEqualTo("2026-03-08T13:30:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e999999999", "1e-999999999", "99999999999999999999", "9999999999999"})
    void aCountOutOfRangeIsRefusedAtOnce(String text) {
        assertThatThrownBy(() -> parse(text, notation(ZoneOffset.UTC, null, CountUnit.S, null, null)))
                .hasMessageContaining("outside the range");
    }

    private static Notation notation(
            ZoneId zone, DateOrder order, CountUnit unit, LocalDateTime origin, String pattern) {
        return new Notation(
                zone,
                Separators.POINT,
                order,
                unit,
                origin,
                pattern == null ? null : new TimePattern(pattern),
                List.of());
    }

    private static Instant parse(String text, Notation notation) {
        byte[] bytes = text.getBytes(UTF_8);
        return Instant.EPOCH.plusNanos(
                WordParser.of(ColumnType.TIMESTAMP, notation).parse(bytes, 0, bytes.length));
    }
}
