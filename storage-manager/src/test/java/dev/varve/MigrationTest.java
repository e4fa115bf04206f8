package dev.varve;

import static dev.varve.Tiered.assembly;
import static dev.varve.Tiered.day;
import static dev.varve.Tiered.listed;
import static dev.varve.Tiered.objects;
import static dev.varve.Tiered.sortedSizes;
import static dev.varve.Tiered.store;
import static dev.varve.Tiered.texts;
import static dev.varve.Tiered.tiers;
import static dev.varve.Trades.append;
import static dev.varve.Trades.at;
import static dev.varve.Trades.files;
import static dev.varve.Trades.flipBit;
import static dev.varve.Trades.rowsByTier;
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
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class MigrationTest {
    private final SetClock clock = new SetClock(at("10T00:00"));

    @TempDir
    Path folder;

    @Test
    void eachDateGoesStraightToItsTierAndADryRunSaysSoFirst() {
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, 4, 5, 7, 8);
            List<String> expected = List.of(
                    "MOVE 2026-01-04 [hot] -> cold: older than 5 days, the limit of warm",
                    "MOVE 2026-01-05 [hot] -> warm: older than 2 days, the limit of hot",
                    "MOVE 2026-01-07 [hot] -> warm: older than 2 days, the limit of hot");
            assertThat(texts(db.planMigration())).isEqualTo(expected);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 40L, 0L, 0L);

            assertThat(texts(db.migrate())).isEqualTo(expected);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 10L, 20L, 10L);
            assertThat(db.status().tiers())
                    .extracting(Status.TierStatus::partitions)
                    .containsExactly(0L, 0L, 1L, 2L, 1L);
            assertThat(sortedSizes(db)).isEqualTo(upTo(40));
            assertThat(db.migrate()).isEmpty();
        }
        assertThat(files(folder, "price.arrow")).singleElement().asString().startsWith("hdb/data/2026-01-08/trade/");
        assertThat(files(folder, "price.zstd")).hasSize(2).allMatch(file -> file.startsWith("warm/2026-01-0"));
        assertThat(objects(folder))
                .singleElement()
                .asString()
                .matches("trade/prtn_date=2026-01-04/\\d+-[0-9a-f]{8}\\.parquet");
        assertThat(Database.verify(assembly(folder)).segments()).isEqualTo(4);
    }

    @Test
    void aSizeLimitGoesByWhatDatesTakeOnceCompressed() {
        Assembly assembly = tuned(folder)
                .tier("hot", t -> t.retainRows(1))
                .tier("warm", t -> t.store("warm").compression("zstd").retainSize(3000))
                .tier("cold", t -> t.store("cold"))
                .build();
        try (Database db = Database.open(assembly, clock)) {
            IntStream.range(0, 5).forEach(i -> append(db, day(1 + i, 1000L * i, 1000)));
            db.endOfDay();
            assertThat(texts(db.migrate()))
                    .last()
                    .asString()
                    .endsWith("[warm] -> cold: warm would hold more than 3 KB");
            assertThat(db.status().tiers().get(3).bytes()).isBetween(1500L, 3000L);
            assertThat(sortedSizes(db)).isEqualTo(upTo(5000));
        }
    }

    @Test
    void sizePctIsOfTheFileSystem() {
        WatchedDisk disk = new WatchedDisk();
        Assembly assembly = tuned(folder)
                .tier("hot", t -> t.retainSizePct(50))
                .tier("warm", t -> t.store("warm"))
                .build();
        try (Database db = disk.open(assembly)) {
            store(db, 4, 5, 6);
            assertThat(db.planMigration()).isEmpty();
            disk.capacity = db.status().tiers().get(2).bytes() * 3 / 2;
            assertThat(texts(db.migrate()))
                    .containsExactly("MOVE 2026-01-04 [hot] -> warm: hot would hold more than 50% of its file system");
        }
    }

    @Test
    void lateRowsBecomeSideSegmentsInTheirDatesTier() {
        try (Database db = Database.open(assembly(folder), clock)) {
            append(db, day(6, 0, 100));
            db.endOfDay();
            db.migrate();
            append(db, day(6, 100, 1));
            db.endOfDay();
            Batches.load(db, "trade", day(6, 101, 1), LoadMode.MERGE);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 102L, 0L);
            assertThat(files(folder, "price.zstd")).hasSize(3);
            assertThat(files(folder, ".arrow")).isEmpty();
        }
    }

    @Test
    void tiersAndCompressionCanChangeButATierWithDataCannotGo() {
        try (Database db = Database.open(
                tuned(folder).table("ref", t -> t.column("a", "long")).build(), clock)) {
            Batches.append(db, "ref", List.of(Batches.row(1L)));
            store(db, 4, 9);
        }
        Function<String, Assembly.Builder> fast = codec -> tuned(folder)
                .table("ref", t -> t.column("a", "long"))
                .tier("fast", t -> t.store("fast").compression(codec).retainTime(Duration.ofDays(2)));
        try (Database db = Database.open(
                fast.apply("none").tier("slow", t -> t.compression("lz4")).build(), clock)) {
            assertThat(texts(db.migrate()))
                    .containsExactly(
                            "MOVE 2026-01-04 [slow] -> slow: the compression of slow has changed",
                            "MOVE 2026-01-09 [slow] -> slow: the compression of slow has changed",
                            "MOVE undated [slow] -> fast: the rows belong in fast");
            assertThat(files(folder, "price.lz4")).hasSize(2);
        }
        Assembly withoutSlow = fast.apply("none").build();
        assertThatThrownBy(() -> Database.open(withoutSlow))
                .hasMessageContainingAll("tier 'slow'", "removed only once it is empty");

        Consumer<Assembly.TierBuilder> last = t -> t.objectFolder("cold");
        try (Database db = Database.open(
                fast.apply("gzip")
                        .tier("slow", t -> t.retainRows(1))
                        .tier("cold", last)
                        .build(),
                clock)) {
            db.migrate();
        }
        Assembly withoutCold = fast.apply("gzip").tier("slow", t -> {}).build();
        assertThatThrownBy(() -> Database.open(withoutCold))
                .hasMessageContainingAll("tier 'cold'", "removed only once it is empty");
        try (Database db =
                Database.open(fast.apply("gzip").tier("renamed", last).build(), clock)) {
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 1L, 20L);
            assertThat(sortedSizes(db)).isEqualTo(upTo(20));
        }
    }

    @Test
    void compressedAndParquetDatesTakeANewSortOrderAndNewColumns() {
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, 4, 6);
            db.migrate();
        }
        Assembly changed = tiers(Assembly.builder("test", folder).table("trade", t -> {
                    Trades.columns(t);
                    t.column("notes", "symbols").sortBy("size");
                }))
                .build();
        try (Database db = Database.open(changed, clock)) {
            for (int day : new int[] {4, 6}) {
                append(
                        db,
                        day(day, day == 4 ? 20 : 30, 10).stream()
                                .map(row -> Batches.row(row.get(0), row.get(1), row.get(2), row.get(3), List.of("x")))
                                .toList());
            }
            db.endOfDay();
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 20L, 20L);
            List<List<Object>> stored = Batches.read(db, Query.from("trade").select("size", "notes"));
            assertThat(stored)
                    .allMatch(row -> Objects.equals(row.get(1), (long) row.get(0) < 20 ? null : List.of("x")));
            assertThat(stored.subList(0, 20))
                    .extracting(row -> (Long) row.get(0))
                    .isSorted();
            assertThat(stored.subList(20, 40))
                    .extracting(row -> (Long) row.get(0))
                    .isSorted();
        }
    }

    @Test
    void aQueryDecodesOnlyTheBlocksThatItNeeds() throws IOException {
        Assembly assembly =
                tuned(folder).tier("hot", t -> t.compression("snappy", 12, 0)).build();
        try (Database db = Database.open(assembly, clock)) {
            append(db, day(5, 0, 7000));
            db.endOfDay();
        }
        Path prices = folder.resolve(files(folder, "price.snappy").get(0));
        flipBit(prices, Files.size(prices) - 1);
        try (Database db = Database.open(assembly, clock)) {
            assertThat(Batches.read(db, Query.from("trade").where(Filter.equal("sym", "S0"))))
                    .hasSize(1000);
            assertThatThrownBy(() -> Batches.read(db, Query.from("trade")))
                    .hasMessageContainingAll(prices.toString(), "checksum");
        }
    }

    @Test
    void aDamagedDateStaysAndTheOthersMove() throws IOException {
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, 2, 3, 4);
        }
        Path damaged = folder.resolve(files(folder, "price.arrow").get(1));
        flipBit(damaged, 20);
        try (Database db = Database.open(assembly(folder), clock)) {
            assertThatThrownBy(db::migrate).hasMessageContaining(damaged.toString());
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 10L, 0L, 20L);
            assertThat(listed(folder)).hasSize(2);
        }
    }

    @Test
    void aQueryThatIsOpenKeepsItsRowsThroughAMove() {
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, 4, 6);
            try (RowCursor rows = db.cursor(Query.from("trade"))) {
                db.migrate();
                assertThat(IntStream.iterate(0, n -> rows.next(), n -> n + 1).count())
                        .isEqualTo(20);
            }
        }
        assertThat(files(folder, ".arrow")).isEmpty();
    }

    @Test
    void datesMoveByThemselvesAfterEachEndOfDayAndAgainAfterAFailure() {
        WatchedStore store = new WatchedStore();
        try (Database db = store.open(assembly(folder), clock)) {
            store(db, 4);
            db.startSchedule();
            await().until(() -> rowsByTier(db).equals(List.of(0L, 0L, 0L, 0L, 10L)));

            AtomicInteger refused = new AtomicInteger();
            store.before = (call, key) -> {
                if (call.equals("upload")) {
                    refused.incrementAndGet();
                    throw WatchedStore.down(call, key);
                }
            };
            append(db, day(5, 10, 10));
            clock.set(at("11T00:00"));
            await().until(() -> refused.get() > 0);
            store.heal();
            await().until(() -> {
                clock.set(clock.instant().plusSeconds(30));
                return rowsByTier(db).equals(List.of(0L, 0L, 0L, 0L, 20L));
            });
        }
    }

    @Test
    void aFirstTierOnAnotherMountAsksForTheCatalog() throws IOException {
        try (Database db = Database.open(Trades.assembly(folder), clock)) {
            store(db, 4);
        }
        Assembly changed = Assembly.read(Files.writeString(folder.resolve("assembly.yaml"), """
        name: test
        tables:
          trade:
            prtnCol: time
            columns: [{name: time, type: timestamp}, {name: sym, type: symbol}, {name: price, type: float}, {name: size, type: long}]
        mounts:
          idb: {type: local, partition: ordinal, baseURI: idb}
          fast: {type: local, partition: date, baseURI: fast}
          hdb: {type: local, partition: date, baseURI: hdb}
        elements: {sm: {tiers: [{name: nvme, mount: fast, retain: {time: 1 day}}, {name: slow, mount: hdb}]}}
        """));
        String advice = "move that folder to " + folder.resolve("fast/catalog");
        assertThatThrownBy(() -> Database.open(changed)).hasMessageEndingWith(advice);
        assertThatThrownBy(() -> Database.rebuild(changed)).hasMessageEndingWith(advice);
        Files.move(
                folder.resolve("hdb/catalog"),
                Files.createDirectory(folder.resolve("fast")).resolve("catalog"));
        try (Database db = Database.open(changed, clock)) {
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 10L);
        }
    }
}
