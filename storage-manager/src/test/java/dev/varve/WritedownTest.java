package dev.varve;

import static dev.varve.Trades.append;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.at;
import static dev.varve.Trades.crashImage;
import static dev.varve.Trades.files;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.segments;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class WritedownTest {
    @TempDir
    Path folder;

    @Test
    void rowsMoveFromMemoryToOrdinalsToDates() {
        try (Database db = Database.open(assembly(folder))) {
            append(db, List.of(trade("05T10:00", "B", 1.0, 0), trade("06T10:00", "A", 2.0, 2)));
            assertThat(rowsByTier(db)).containsExactly(2L, 0L, 0L);
            db.endOfInterval();
            db.endOfInterval();
            append(db, List.of(trade("05T11:00", "A", 3.0, 1)));
            db.endOfInterval();
            assertThat(rowsByTier(db)).containsExactly(0L, 3L, 0L);
            assertThat(segments(folder))
                    .containsExactly("idb/data/0/trade/0", "idb/data/0/trade/1", "idb/data/1/trade/2");
            assertThat(files(folder, ".journal")).isEmpty();

            db.endOfDay();
            assertThat(segments(folder)).containsExactly("hdb/data/2026-01-05/trade/3", "hdb/data/2026-01-06/trade/4");
            assertThat(folder.resolve("idb/data/0")).doesNotExist();
            assertThat(Batches.read(db, Query.from("trade").select("size")))
                    .as("stored order")
                    .containsExactly(List.of(1L), List.of(0L), List.of(2L));
            Status.TableStatus table = db.status().tables().get(0);
            assertThat(table.dates()).isEqualTo(2);
            assertThat(table.earliest()).contains(at("05T10:00"));
            assertThat(table.latest()).contains(at("06T10:00"));

            append(db, List.of(trade("07T10:00", "A", 3.0, 3)));
            db.endOfInterval();
            assertThat(segments(folder)).contains("idb/data/0/trade/5");
            assertThat(db.status().tiers())
                    .extracting(Status.TierStatus::partitions)
                    .containsExactly(0L, 1L, 2L);
        }
    }

    @Test
    void aLateRowCostsOnlyItselfAndSideSegmentsStayFew() {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = disk.open(assembly(folder))) {
            append(db, numbered(0, 100_000));
            db.endOfDay();
            String main = segments(folder).get(0);
            for (int late = 0; late < 12; late++) {
                disk.bytesWritten.set(0);
                append(db, numbered(100_000 + late, 1));
                db.endOfDay();
                assertThat(disk.bytesWritten.get()).isLessThan(20_000);
                assertThat(segments(folder)).contains(main).hasSizeBetween(2, 5);
            }
            append(db, numbered(100_012, 30_000));
            db.endOfDay();
            assertThat(segments(folder)).hasSize(1).doesNotContain(main);
            assertThat(sizes(db)).isEqualTo(upTo(130_012));
        }
    }

    @Test
    void manyLoadsIntoOneDateAreCompacted() {
        try (Database db = Database.open(assembly(folder))) {
            Batches.load(db, "trade", numbered(0, 1000), LoadMode.MERGE);
            for (int load = 0; load < 12; load++) {
                Batches.load(db, "trade", numbered(1000 + load, 1), LoadMode.MERGE);
                assertThat(segments(folder)).hasSizeLessThanOrEqualTo(5);
            }
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 1012L);
        }
    }

    @Test
    void endOfDayWritesTheSameHoweverManyIntervalsThereWere() {
        assertThat(bytesAtEndOfDay(folder.resolve("many"), 40))
                .isCloseTo(
                        bytesAtEndOfDay(folder.resolve("few"), 2), org.assertj.core.data.Percentage.withPercentage(2));
    }

    private static long bytesAtEndOfDay(Path folder, int intervals) {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = disk.open(assembly(folder))) {
            for (int i = 0; i < intervals; i++) {
                append(db, numbered(i * 40_000L / intervals, 40_000 / intervals));
                db.endOfInterval();
            }
            disk.bytesWritten.set(0);
            db.endOfDay();
            return disk.bytesWritten.get();
        }
    }

    @Test
    void anOverwriteIsNotUndoneByReplay() throws IOException {
        Path image;
        try (Database db = Database.open(assembly(folder.resolve("db")))) {
            append(db, List.of(trade("05T10:00", "A", 1.0, 10), trade("06T10:00", "A", 1.0, 2)));
            Batches.load(db, "trade", List.of(trade("05T09:00", "B", 1.0, 0)), LoadMode.OVERWRITE);
            append(db, List.of(trade("05T12:00", "A", 1.0, 1)));
            image = crashImage(folder.resolve("db"), folder.resolve("image"));
        }
        try (Database db = Database.open(assembly(image))) {
            assertThat(sizes(db)).isEqualTo(upTo(3));
        }
    }

    @Test
    void aLoadThatFailsLateLeavesNothing() {
        List<List<Object>> rows = new ArrayList<>(numbered(0, 30_000));
        rows.add(Batches.row(null, "A", 1.0, 1L));
        try (Database db = Database.open(tuned(folder).streamBudget(64 << 10).build())) {
            assertThatThrownBy(() -> Batches.load(db, "trade", rows, LoadMode.MERGE))
                    .hasMessage("row 30000, column 'time': the partition column cannot be null");
            assertThat(sizes(db)).isEmpty();
            assertThat(segments(folder)).isEmpty();
        }
    }

    @Test
    void theBudgetEndsIntervalsEarly() {
        long budget = 1 << 20;
        try (Database db = Database.open(tuned(folder).streamBudget(budget).build())) {
            for (int batch = 0; batch < 100; batch++) {
                append(db, numbered(batch * 1000L, 1000));
                assertThat(db.status().tiers().get(0).bytes()).isLessThan(2 * budget);
            }
            assertThat(rowsByTier(db).get(1)).isGreaterThan(50_000);
            assertThat(sizes(db)).isEqualTo(upTo(100_000));
        }
    }

    @Test
    void blockSizeEndsAnIntervalEarly() throws IOException {
        Path file = Files.writeString(folder.resolve("assembly.yaml"), """
                name: test
                tables:
                  t: {type: splayed, blockSize: 3, columns: [{name: n, type: long}]}
                """);
        try (Database db = Database.open(file)) {
            Batches.append(db, "t", List.of(List.of(1L), List.of(2L)));
            assertThat(rowsByTier(db)).containsExactly(2L, 0L, 0L);
            Batches.append(db, "t", List.of(List.of(3L)));
            await().until(() -> rowsByTier(db).equals(List.of(0L, 3L, 0L)));
            db.endOfDay();
            assertThat(segments(folder)).containsExactly("db/hdb/data/undated/t/1");
        }
    }

    @Test
    void replacedFilesStayUntilTheirLastReaderIsDone() {
        Assembly assembly = assembly(folder);
        try (Database db = Database.open(assembly);
                Database other = Database.openReadOnly(assembly)) {
            for (Database reader : List.of(db, other)) {
                append(db, numbered(0, 5));
                db.endOfInterval();
                try (RowCursor pinned = reader.cursor(Query.from("trade").aggregate("n", "sum", "size"))) {
                    db.endOfDay();
                    assertThat(segments(folder.resolve("idb"))).hasSize(1);
                    assertThat(pinned.next()).isTrue();
                    assertThat(pinned.longValue("n")).isEqualTo(reader == db ? 10 : 20);
                }
                if (reader == other) {
                    db.endOfInterval();
                }
                await().ignoreExceptions()
                        .until(() -> segments(folder.resolve("idb")).isEmpty());
            }
        }
    }

    @Test
    void namesAndValuesNeverBecomePaths() {
        Assembly assembly = Assembly.builder("test", folder.resolve("db"))
                .table(
                        "../../x y",
                        t -> t.column("date", "date")
                                .column("../a/b 😀", "symbol")
                                .partitionBy("date"))
                .build();
        List<List<Object>> rows = Stream.of("A B", "a/b", "..", "😀")
                .map(s -> Batches.row(LocalDate.of(2026, 1, 5), s))
                .toList();
        try (Database db = Database.open(assembly)) {
            Batches.append(db, "../../x y", rows);
            db.endOfDay();
            assertThat(Batches.read(db, Query.from("../../x y"))).isEqualTo(rows);
        }
        assertThat(files(folder, ".arrow"))
                .hasSize(2)
                .allMatch(file -> file.startsWith("db/hdb/data/2026-01-05/______x_y/1/"));
    }

    @Test
    void aWideTableIsWrittenAFewColumnsAtATime() {
        Assembly assembly = Assembly.builder("test", folder)
                .table(
                        "wide",
                        t -> IntStream.range(0, 70)
                                .forEach(c -> t.column("c" + c, "long").sortBy("c" + 40)))
                .build();
        IntFunction<List<Object>> row =
                n -> LongStream.range(0, 70).<Object>mapToObj(c -> c * n).toList();
        try (Database db = Database.open(assembly)) {
            Batches.append(db, "wide", List.of(row.apply(3), row.apply(1)));
            db.endOfInterval();
            Batches.append(db, "wide", List.of(row.apply(2)));
            db.endOfDay();
            assertThat(Batches.read(db, Query.from("wide"))).containsExactly(row.apply(1), row.apply(2), row.apply(3));
        }
    }

    @Test
    void theScheduleFollowsTheClockAndMakesUpAMissedSnap() {
        SetClock clock = new SetClock(at("05T10:01"));
        Assembly assembly = tuned(folder)
                .freq(Duration.ofMinutes(10))
                .snap(LocalTime.of(1, 35))
                .build();
        try (Database db = Database.open(assembly, clock)) {
            db.startSchedule();
            append(db, numbered(0, 1));
            clock.set(at("05T10:10"));
            await().until(() -> rowsByTier(db).equals(List.of(0L, 1L, 0L)));
            clock.set(at("06T01:35"));
            await().until(() -> rowsByTier(db).equals(List.of(0L, 0L, 1L)));
        }
        try (Database db = Database.open(assembly, clock)) {
            append(db, numbered(1, 1));
            db.startSchedule();
            await().during(Duration.ofMillis(300)).until(() -> rowsByTier(db).equals(List.of(1L, 0L, 1L)));
        }
        clock.set(at("09T12:00"));
        try (Database db = Database.open(assembly, clock)) {
            assertThat(rowsByTier(db)).containsExactly(1L, 0L, 1L);
            db.startSchedule();
            await().until(() -> rowsByTier(db).equals(List.of(0L, 0L, 2L)));
        }
    }

    @Test
    void anEndOfDayByAClockInTheFutureDoesNotHideOneThatIsMissed() {
        SetClock clock = new SetClock(Instant.parse("2100-01-01T00:00:00Z"));
        try (Database db = Database.open(Trades.assembly(folder), clock)) {
            db.endOfDay();
            Trades.append(db, Trades.numbered(0, 1));
        }
        clock.set(Trades.at("06T10:00"));
        try (Database db = Database.open(Trades.assembly(folder), clock)) {
            db.startSchedule();
            await().until(() -> Trades.rowsByTier(db).equals(List.of(0L, 0L, 1L)));
        }
    }
}
