package dev.varve.integration;

import dev.varve.type.ColumnType;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A value for a row writer, and its text as {@code print-columns.mjs} gives it. Rows differ, and some are null. */
record Sample(Object value, String text) {
    private static final Sample NULL = new Sample(null, "null");
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    static Sample of(ColumnType type, int row) {
        if ((row + type.name().length()) % 11 == 0) {
            return NULL;
        }
        long signed = row - 30_000L;
        return switch (type) {
            case BOOLEAN -> plain(row % 3 == 0);
            case BYTE -> plain(row % 256);
            case SHORT -> plain((short) row);
            case INT -> plain(signed * 30_011);
            case LONG -> plain(signed * 100_000_000_000_003L);
            case REAL, FLOAT -> counted(signed / 4.0, signed);
            case CHAR -> plain(Character.toString("aß€😀".codePointAt(row % 4)));
            case SYMBOL -> plain("sÿm/" + row % 40_000);
            case STRING -> plain("naïve ".repeat(row % 3) + (row % 2 == 0 ? "" : row));
            case GUID -> guid(new UUID(signed, ~signed * 31));
            case BYTES, MIXED -> bytes(Arrays.copyOf(new byte[] {(byte) row, -1, (byte) (row >> 8)}, row % 5));
            case TIMESTAMP ->
                counted(Instant.EPOCH.plusNanos(signed * 60_000_000_000_007L), signed * 60_000_000_000_007L);
            case DATETIME -> counted(Instant.ofEpochMilli(signed * 1_000_003), signed * 1_000_003 * NANOS_PER_MILLI);
            case DATE -> dated(LocalDate.ofEpochDay(signed), LocalDate.ofEpochDay(signed));
            case MONTH -> dated(month(signed), month(signed).atDay(1));
            case TIMESPAN -> lasting(Duration.ofNanos(signed * (NANOS_PER_SECOND + 1)));
            case MINUTE -> lasting(Duration.ofMinutes(signed));
            case SECOND -> lasting(Duration.ofSeconds(signed));
            case TIME -> lasting(Duration.ofMillis(signed));
            default -> list(type.element(), row);
        };
    }

    private static Sample list(ColumnType element, int row) {
        List<Sample> items = IntStream.range(row, row + row % 3)
                .mapToObj(item -> of(element, item))
                .toList();
        return new Sample(
                items.stream().map(Sample::value).toList(),
                items.stream().map(Sample::text).collect(Collectors.joining(",", "[", "]")));
    }

    private static Sample plain(Object value) {
        return new Sample(value, value.toString());
    }

    private static Sample counted(Object value, long units) {
        return new Sample(value, Long.toString(units));
    }

    private static Sample dated(Object value, LocalDate day) {
        return counted(value, day.toEpochDay() * ColumnType.NANOS_PER_DAY);
    }

    private static Sample lasting(Duration length) {
        return counted(length, length.toNanos());
    }

    private static Sample guid(UUID guid) {
        return new Sample(guid, guid.toString().replace("-", ""));
    }

    private static Sample bytes(byte[] bytes) {
        return new Sample(bytes, HexFormat.of().formatHex(bytes));
    }

    private static YearMonth month(long signed) {
        return YearMonth.of(1970, 1).plusMonths(signed % 2_000);
    }
}
