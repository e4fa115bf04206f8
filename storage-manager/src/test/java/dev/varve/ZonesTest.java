package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds slices and buckets against the clocks of a zone, read row by row, on the days when they change. */
@ExtendWith(NoLeaks.class)
class ZonesTest {
    private static final Duration STEP = Duration.ofMinutes(15);
    private static final String CHANGES = """
            America/New_York,    2026-03-08
            America/New_York,    2026-11-01
            Australia/Lord_Howe, 2026-04-05
            Australia/Lord_Howe, 2026-10-04
            America/Havana,      2026-11-01
            """;

    @TempDir
    Path folder;

    private Database open(String timeType, List<?> times) {
        Database db = Database.open(Assembly.builder("zones", folder)
                .table("t", t -> t.column("at", timeType).partitionBy("at").sortBy("at"))
                .build());
        Batches.append(db, "t", times.stream().map(time -> Batches.row(time)).toList());
        db.endOfInterval();
        return db;
    }

    private static List<Instant> around(LocalDate date, ZoneId zone) {
        return Stream.iterate(date.minusDays(1).atStartOfDay(zone).toInstant(), time -> time.plus(STEP))
                .limit(300)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(textBlock = CHANGES)
    void aSliceHasTheRowsAtWhichTheClocksShowedItsTimes(ZoneId zone, LocalDate date) {
        List<Instant> times = around(date, zone);
        try (Database db = open("timestamp", times)) {
            for (int from = 0; from < 7; from++) {
                for (int to = from + 1; to < 8; to++) {
                    LocalTime start = LocalTime.MIDNIGHT.plusMinutes(30L * from);
                    LocalTime end = LocalTime.MIDNIGHT.plusMinutes(30L * to);
                    Query slice = Query.from("t")
                            .inputZone(zone)
                            .slice()
                            .sortBy("at")
                            .between(
                                    date.minusDays(2).atTime(start).atZone(zone).toInstant(),
                                    date.plusDays(3).atTime(end).atZone(zone).toInstant());
                    assertThat(Batches.read(db, slice))
                            .as("%s to %s", start, end)
                            .isEqualTo(times.stream()
                                    .filter(time -> !LocalTime.ofInstant(time, zone)
                                                    .isBefore(start)
                                            && LocalTime.ofInstant(time, zone).isBefore(end))
                                    .map(time -> Batches.row(time))
                                    .toList());
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = CHANGES)
    void aBucketStartsWhereTheClocksShowItsStartOrJumpIntoIt(ZoneId zone, LocalDate date) {
        List<Instant> times = around(date, zone);
        try (Database db = open("timestamp", times)) {
            for (long minutes : new long[] {15, 60, 90, 120, 240, 720}) {
                ToLongFunction<Instant> shown = time -> time.getEpochSecond() / 60
                        + zone.getRules().getOffset(time).getTotalSeconds() / 60;
                SortedMap<Instant, Long> expected = new TreeMap<>();
                for (Instant time : times) {
                    boolean starts = shown.applyAsLong(time) % minutes == 0
                            || shown.applyAsLong(time) / minutes != shown.applyAsLong(time.minus(STEP)) / minutes;
                    expected.merge(starts ? time : expected.lastKey(), 1L, Long::sum);
                }
                assertThat(Batches.read(
                                db,
                                Query.from("t")
                                        .outputZone(zone)
                                        .bucket(Duration.ofMinutes(minutes))
                                        .aggregate("n", "count")))
                        .as("%d minutes", minutes)
                        .isEqualTo(expected.entrySet().stream()
                                .map(bucket -> Batches.row(bucket.getKey(), bucket.getValue()))
                                .toList());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"America/New_York", "Asia/Tokyo"})
    void aDateIsTheSameInEveryZone(String zone) {
        LocalDate fifth = LocalDate.of(2026, 1, 5);
        try (Database db = open("date", List.of(fifth.minusDays(1), fifth, fifth.plusDays(1)))) {
            String request = "{'table': 't', 'inputTZ': '" + zone + "', 'startTS': '2026-01-05T00:00:00', 'endTS': ";
            assertThat(Batches.read(db, request + "'2026-01-05T23:59:59'}")).containsExactly(Batches.row(fifth));
            assertThat(Batches.read(db, request + "'2026-01-06T00:00:01'}")).hasSize(2);
        }
    }
}
