package dev.varve;

import static dev.varve.type.ColumnType.NANOS_PER_DAY;

import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Values from small pools, so that keys repeat, sorts tie and filters match. */
record RandomValues(Random random) {
    static final Instant DAY = Instant.parse("1969-12-30T00:00:00Z");
    static final int DAYS = 4;

    private static final List<String> TEXT = List.of(
            "A",
            "AA",
            "AAPL",
            "A B",
            "a/b",
            "..",
            "😀",
            "é",
            "ｚ",
            "MSFT.OQ",
            "MSFT.OQ.",
            "a rather long name",
            "a rather long nose");

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    Object orNull(ColumnType type) {
        return random.nextInt(6) == 0 ? null : of(type);
    }

    Instant time(int day) {
        long nanos = random.nextInt(3) == 0 ? random.nextLong(NANOS_PER_DAY) : random.nextInt(6) * NANOS_PER_DAY / 6;
        return DAY.plusNanos(day * NANOS_PER_DAY + nanos);
    }

    Object of(ColumnType type) {
        int small = random.nextInt(9) - 4;
        return switch (type) {
            case BOOLEAN -> random.nextBoolean();
            case GUID -> new UUID(small * 0x1234_5678_9abc_def0L, random.nextInt(2));
            case BYTE -> (short) (small & 0xFF);
            case SHORT -> (short) (small * 8191);
            case INT -> small;
            case LONG -> pick(List.of(Long.MIN_VALUE, Long.MAX_VALUE, (long) small, (long) small << 40));
            case REAL -> small == -4 ? -0f : small / 4f;
            case FLOAT -> small == -4 ? -0d : small * 1.25;
            case CHAR -> pick(List.of("B", "S", " ", "é", "😀"));
            case SYMBOL -> random.nextInt(4) == 0 ? "S" + random.nextInt(300) : pick(TEXT);
            case STRING -> small == 0 ? "" : pick(TEXT);
            case TIMESTAMP -> time(random.nextInt(DAYS));
            case DATETIME -> Instant.ofEpochMilli(small * 123_456_789_012L);
            case MONTH -> YearMonth.of(1970, 1).plusMonths(small * 7L);
            case DATE -> LocalDate.ofEpochDay(small);
            case TIMESPAN -> Duration.ofNanos(small * 1_000_000_007L);
            case MINUTE -> Duration.ofMinutes(small * 500L);
            case SECOND -> Duration.ofSeconds(small * 30_001L);
            case TIME -> Duration.ofMillis(small * 30_000_001L);
            case BYTES, MIXED -> ByteBuffer.wrap(Arrays.copyOf(new byte[] {(byte) small, 0, -1}, random.nextInt(4)));
            default ->
                Stream.generate(() -> orNull(type.element()))
                        .limit(random.nextInt(4))
                        .toList();
        };
    }

    /** Mostly of one date, with some rows of others, and half the time in order of time. */
    List<List<Object>> rows(ModelTable table, int count) {
        int day = count > 1000 ? 1 : random.nextInt(RandomValues.DAYS);
        boolean hasNulls = random.nextInt(3) > 0;
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            List<Object> row = new ArrayList<>();
            table.types.values().forEach(type -> row.add(hasNulls ? orNull(type) : of(type)));
            if (table.time != null) {
                Instant time = time(random.nextInt(10) == 0 ? random.nextInt(RandomValues.DAYS) : day);
                row.set(0, table.types.get("at") == ColumnType.DATE ? LocalDate.ofInstant(time, ZoneOffset.UTC) : time);
            }
            rows.add(row);
        }
        if (table.time != null && random.nextBoolean()) {
            rows.sort(Comparator.comparing(row -> row.get(0), ModelTable.VALUES));
        }
        return rows;
    }
}
