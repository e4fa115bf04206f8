package dev.varve.formats.text;

import static dev.varve.type.ColumnType.DATE;
import static dev.varve.type.ColumnType.MINUTE;
import static dev.varve.type.ColumnType.MONTH;
import static dev.varve.type.ColumnType.TIMESTAMP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.ZoneOffset.UTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.varve.type.ColumnType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ValueTextTest {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-01-05T10:00:00                  | UTC               | 2026-01-05T10:00:00Z
            2026-01-05 10:00:00.5                | UTC               | 2026-01-05T10:00:00.5Z
            2026-01-05 9:07                      | UTC               | 2026-01-05T09:07:00Z
            2026/1/5 10:00:00,25 UTC             | Asia/Tokyo        | 2026-01-05T10:00:00.25Z
            2026-01-05T10:00:00.123456789000Z    | Asia/Tokyo        | 2026-01-05T10:00:00.123456789Z
            2026-01-05T10:00:00+05:30            | Asia/Tokyo        | 2026-01-05T04:30:00Z
            2026-01-05 10:00:00 -0330            | UTC               | 2026-01-05T13:30:00Z
            2026-01-05 10:00:00-08               | UTC               | 2026-01-05T18:00:00Z
            2026-01-05                           | Asia/Tokyo        | 2026-01-04T15:00:00Z
            2026.01.06D00:00:00                  | UTC               | 2026-01-06T00:00:00Z
            2026.01.06D                          | UTC               | 2026-01-06T00:00:00Z
            2026.01.06                           | UTC               | 2026-01-06T00:00:00Z
            2026.02m                             | UTC               | 2026-02-01T00:00:00Z
            2026.01.06T10:00:00.000              | America/New_York  | 2026-01-06T15:00:00Z
            2026-11-01T01:30:00-05:00            | America/New_York  | 2026-11-01T06:30:00Z
            2018-11-04                           | America/Sao_Paulo | 2018-11-04T03:00:00Z
            1969-12-31T23:59:59.999999999        | UTC               | 1969-12-31T23:59:59.999999999Z
            """)
    void readsTimestamps(String text, ZoneId zone, Instant expected) {
        assertThat(ValueText.parseTime(TIMESTAMP, text, zone)).isEqualTo(nanos(expected));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            TIMESTAMP, 2026-01-05 10:00,     1767607200000000000, 2026-01-05T10:00:00.000000000
            DATETIME,  1970.01.01T00:00:01.5, 1500,               1970-01-01T00:00:01.500
            DATE,      1969.12.31,           -1,                  1969-12-31
            DATE,      1970-01-02 00:00:00,  1,                   1970-01-02
            MONTH,     1970.02m,             31,                  1970-02
            TIMESPAN,  0D00:10:00,           600000000000,        0D00:10:00.000000000
            TIMESPAN,  -1D02:00:00.5,        -93600500000000,     -1D02:00:00.500000000
            TIMESPAN,  1D,                   86400000000000,      1D00:00:00.000000000
            MINUTE,    12:30,                45000,               12:30
            SECOND,    100:00,               360000,              100:00:00
            TIME,      12:30:01.25,          45001250,            12:30:01.250
            TIME,      -0:00:00.001,         -1,                  -00:00:00.001
            """)
    void eachTypeHasItsUnitAndItsForm(ColumnType type, String text, long stored, String printed) {
        assertThat(ValueText.parseTime(type, text, UTC)).isEqualTo(stored);
        assertThat(ValueText.formatTime(type, stored, UTC)).isEqualTo(printed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TIMESTAMP | 01/02/2026                     | four-digit year
            TIMESTAMP | 1767607200                     | any unit
            TIMESTAMP | 2026-13-01                     | no month 13
            TIMESTAMP | 2026-02-29                     | no day 29
            TIMESTAMP | 2026-01-05T24:00               | no hour 24
            TIMESTAMP | 2026-01-05 10:00:00 PM         | is not Z or an offset
            TIMESTAMP | 2026-01-05T10:00:00.1234567891 | finer than a nanosecond
            TIMESTAMP | 2262-04-11T23:47:16.854775808Z | to 2262-04-11T23:47:16.854775807
            TIMESTAMP | 1677-09-21T00:12:43.145224191Z | from 1677-09-21T00:12:43.145224192
            TIMESTAMP | 2026-03-08T02:30               | skip that time
            TIMESTAMP | 2026-11-01T01:30               | add -04:00 or -05:00
            DATETIME  | 2026-01-05T10:00:00.0001       | finer than a millisecond
            DATETIME  | +999999999-12-31               | outside the range
            DATE      | 2026-01-05T10:00               | not midnight
            DATE      | +9999999-01-01                 | outside the range
            DATE      | 2026.01                        | ends too soon
            MONTH     | 2026-01-05                     | not the first day
            MINUTE    | 12:30:01                       | finer than a minute
            SECOND    | 12:30:01.5                     | finer than a second
            SECOND    | 90                             | any unit
            TIME      | 12:60                          | no minute 60
            TIMESPAN  | 106752D                        | outside the range
            """)
    void refusesWithTheCause(ColumnType type, String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ValueText.parseTime(type, text, NEW_YORK))
                .withMessageContainingAll(text, cause, "a right one looks like");
    }

    @Test
    void aDateIsTheSameInEveryZone() {
        assertThat(ValueText.parseTime(DATE, "1970-01-02", NEW_YORK)).isEqualTo(1);
        assertThat(ValueText.formatTime(DATE, 1, NEW_YORK)).isEqualTo("1970-01-02");
    }

    @ParameterizedTest
    @EnumSource(names = {"TIMESTAMP", "DATETIME", "DATE", "MONTH", "TIMESPAN", "MINUTE", "SECOND", "TIME"})
    void theWholeRangeParsesBack(ColumnType type) {
        Random random = new Random(1);
        LongStream.concat(
                        LongStream.of(Long.MIN_VALUE, Long.MAX_VALUE, -1, 0),
                        random.longs(5_000).map(bits -> bits >> random.nextInt(64)))
                .map(bits -> valueOf(type, bits))
                .forEach(value -> assertThat(ValueText.parseTime(type, ValueText.formatTime(type, value, UTC), UTC))
                        .isEqualTo(value));
    }

    @Test
    void oneParserFollowsAZoneThroughItsChanges() {
        TimeParser parser = new TimeParser(TIMESTAMP, NEW_YORK);
        TimePrinter printer = new TimePrinter(TIMESTAMP, NEW_YORK);
        long start = nanos(Instant.parse("2026-01-01T00:00:00Z"));
        for (long halfHours = 0; halfHours < 366 * 48; halfHours++) {
            long value = start + halfHours * 1_800_000_000_000L;
            Bytes text = new Bytes();
            printer.printUnambiguously(value, text);
            assertThat(parser.parse(text.array(), 0, text.size())).isEqualTo(value);
        }
        byte[] repeated = "2026-11-01T01:59:59".getBytes(UTF_8);
        assertThatIllegalArgumentException().isThrownBy(() -> parser.parse(repeated, 0, repeated.length));
    }

    private static long valueOf(ColumnType type, long bits) {
        if (type == MONTH) {
            return LocalDate.ofEpochDay(bits >> 33).withDayOfMonth(1).toEpochDay();
        }
        return type == DATE ? bits >> 32 : type == MINUTE ? bits - bits % 60 : bits;
    }

    private static long nanos(Instant instant) {
        return ChronoUnit.NANOS.between(Instant.EPOCH, instant);
    }
}
