package dev.varve;

import static dev.varve.Tiered.INVENTORY;
import static dev.varve.Tiered.RELOAD;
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
import static dev.varve.Trades.crashImage;
import static dev.varve.Trades.cut;
import static dev.varve.Trades.files;
import static dev.varve.Trades.flipBit;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class ObjectTierTest {
    private final SetClock clock = new SetClock(at("20T00:00"));
    private final WatchedStore store = new WatchedStore();

    @TempDir
    Path folder;

    private void tidy(Database db) {
        clock.set(clock.instant().plus(RELOAD));
        db.migrate();
    }

    private void storeCold(int... days) {
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, days);
            db.migrate();
        }
    }

    @Test
    void lateRowsAreSmallObjectsUntilThereAreManyOrTheyAreLarge() throws IOException {
        try (Database db = store.open(assembly(folder), clock)) {
            append(db, day(4, 0, 100));
            db.endOfDay();
            db.migrate();
            String main = objects(folder).get(0);
            List<Integer> counts = new ArrayList<>();
            for (int late = 0; late < 6; late++) {
                append(db, day(4, 100L + late, 1));
                db.endOfDay();
                counts.add(listed(folder).size());
            }
            assertThat(counts).containsExactly(2, 3, 4, 5, 2, 3);
            assertThat(listed(folder)).contains(main);

            Batches.load(db, "trade", day(4, 106, 50), LoadMode.MERGE);
            assertThat(listed(folder)).hasSize(1).doesNotContain(main);
            assertThat(objects(folder))
                    .as("kept for readers of the old inventory")
                    .contains(main);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 0L, 156L);
            assertThat(sortedSizes(db)).isEqualTo(upTo(156));

            Batches.load(db, "trade", day(4, 0, 3), LoadMode.OVERWRITE);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 0L, 3L);
            tidy(db);
            assertThat(objects(folder)).isEqualTo(listed(folder)).hasSize(1);
        }
    }

    @Test
    void aKeyedDateIsRewrittenSoThatNoObjectHasAReplacedRow() throws IOException {
        Assembly keyed = tiers(Assembly.builder("test", folder).table("trade", t -> {
                    Trades.columns(t);
                    t.primaryKey("size");
                }))
                .build();
        try (Database db = store.open(keyed, clock)) {
            store(db, 4);
            db.migrate();
            append(db, List.of(trade("04T10:00", "new", 1.0, 3)));
            Query three = Query.from("trade").where(Filter.equal("size", 3)).select("sym");
            assertThat(Batches.read(db, three)).containsExactly(List.of("new"));
            db.endOfDay();
            assertThat(Batches.read(db, three)).containsExactly(List.of("new"));
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 0L, 10L);
            assertThat(listed(folder)).hasSize(1);
        }
    }

    @Test
    void whileTheStoreIsDownADatabaseOpensAndTakesLateRows() {
        storeCold(4);
        store.before = (call, key) -> {
            throw WatchedStore.down(call, key);
        };
        try (Database db = store.open(assembly(folder), clock)) {
            append(db, day(4, 10, 10));
            append(db, day(16, 20, 10));
            db.endOfDay();
            assertThatThrownBy(db::migrate).hasMessageContaining("the store is down");
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 10L, 10L, 10L);
            assertThat(Batches.read(db, Query.from("trade").since(at("05T00:00"))))
                    .hasSize(10);
            assertThatThrownBy(() -> sortedSizes(db)).hasMessageContaining("the store is down");

            store.heal();
            assertThat(texts(db.migrate())).containsExactly("MOVE 2026-01-04 [hot] -> cold: the rows belong in cold");
            assertThat(sortedSizes(db)).isEqualTo(upTo(30));
        }
    }

    @Test
    void aSecondQueryIsServedFromTheCacheWhichOutlivesTheProcessAndIsBounded() throws IOException {
        Function<String, Assembly> cached = size -> tiers(tuned(folder))
                .environment(Map.of("KX_OBJSTR_CACHE_SIZE", size))
                .build();
        Random random = new Random(1);
        try (Database db = Database.open(cached.apply("1"), clock)) {
            append(
                    db,
                    day(4, 0, 200_000).stream()
                            .map(row -> Batches.row(row.get(0), row.get(1), random.nextDouble(), row.get(3)))
                            .toList());
            db.endOfDay();
            db.migrate();
        }
        AtomicInteger reads = new AtomicInteger();
        store.before = (call, key) -> reads.addAndGet(call.equals("read") ? 1 : 0);
        Query one = Query.from("trade").where(Filter.equal("sym", "S0")).before(at("04T00:01"));
        for (int expected : new int[] {3, 0}) {
            try (Database db = store.open(cached.apply("1"), clock)) {
                assertThat(Batches.read(db, one)).hasSize(8572);
                assertThat(Batches.read(db, one)).hasSize(8572);
                assertThat(reads.getAndSet(0)).isEqualTo(expected);
            }
        }
        try (Database db = store.open(cached.apply("1"), clock)) {
            assertThat(Batches.read(db, Query.from("trade").aggregate("most", "max", "price")))
                    .hasSize(1);
        }
        assertThat(files(folder.resolve("hdb/cache"), ".range").stream()
                        .mapToLong(file -> folder.resolve("hdb/cache")
                                .resolve(file)
                                .toFile()
                                .length())
                        .sum())
                .isBetween(1L, 1_000_000L);
    }

    @Test
    void damageToAnObjectIsNamedByQueriesAndByVerify() throws IOException {
        storeCold(4, 5, 6, 7);
        List<Path> objects =
                objects(folder).stream().map(folder.resolve("cold")::resolve).toList();
        flipBit(objects.get(0), Files.size(objects.get(0)) - 20);
        cut(objects.get(1), 100);
        Files.delete(objects.get(2));
        flipBit(folder.resolve(INVENTORY), 40);
        assertThat(Database.verify(assembly(folder)).problems())
                .satisfiesExactly(
                        problem -> assertThat(problem).contains(objects.get(0).toString(), "checksum"),
                        problem -> assertThat(problem).contains(objects.get(1).toString(), "100 bytes"),
                        problem -> assertThat(problem).contains(objects.get(2).toString(), "missing"),
                        problem -> assertThat(problem).contains(INVENTORY, "damaged"));
        try (Database db = Database.openReadOnly(assembly(folder))) {
            for (int i = 0; i < 3; i++) {
                Query query =
                        Query.from("trade").since(at("0" + (4 + i) + "T00:00")).before(at("0" + (5 + i) + "T00:00"));
                assertThatThrownBy(() -> Batches.read(db, query))
                        .hasMessageContaining(objects.get(i).toString());
            }
            assertThat(Batches.read(db, Query.from("trade").since(at("07T00:00"))))
                    .hasSize(10);
        }
    }

    @Test
    void aStoreThatIsEmptyOrAnotherDatabasesIsNeverWritten() throws IOException {
        storeCold(4);
        Assembly other = tuned(folder.resolve("other"))
                .tier("hot", t -> t.retainRows(1))
                .tier("cold", t -> t.objectFolder("../cold"))
                .build();
        assertThatThrownBy(() -> Database.open(other)).hasMessageContainingAll("belongs to a database", "no catalog");

        Files.move(folder.resolve("cold"), folder.resolve("unmounted"));
        try (Database db = Database.open(assembly(folder), clock)) {
            store(db, 5);
            assertThatThrownBy(db::migrate).hasMessageContaining("the catalog expects data there");
        }
        assertThat(folder.resolve("cold")).doesNotExist();
        assertThat(Database.verify(assembly(folder)).problems())
                .singleElement()
                .asString()
                .contains("expects data");

        try (Database db = Database.open(other, clock)) {
            store(db, 4, 5);
            Files.move(folder.resolve("unmounted"), folder.resolve("cold"));
            assertThatThrownBy(db::migrate).hasMessageContaining("belongs to database");
        }
        assertThat(objects(folder)).hasSize(1);
    }

    @Test
    void neitherAReplacedWriterNorAnEarlierCopyChangesTheStore() throws IOException {
        Path cold = folder.resolve("cold");
        Function<String, Assembly> at = name -> tuned(folder.resolve(name))
                .tier("hot", t -> t.retainRows(1))
                .tier("cold", t -> t.objectFolder(cold.toString()).inventory("inventory.tgz"))
                .build();
        try (Database old = Database.open(at.apply("old"), clock)) {
            store(old, 4);
            old.migrate();
            crashImage(folder.resolve("old"), folder.resolve("new"));
            try (Database successor = Database.open(at.apply("new"), clock)) {
                successor.migrate();
            }
            store(old, 5);
            assertThat(old.migrate())
                    .as("a copy that has changed nothing is no rival")
                    .hasSize(1);
            crashImage(folder.resolve("old"), folder.resolve("newer"));
            try (Database successor = Database.open(at.apply("newer"), clock)) {
                store(successor, 6);
                successor.migrate();
            }
            store(old, 7);
            assertThatThrownBy(old::migrate).hasMessageContaining("another copy of this database");
        }
        for (int attempt = 0; attempt < 5; attempt++) {
            try (Database earlier = Database.open(at.apply("new"), clock)) {
                store(earlier, 5);
                assertThatThrownBy(earlier::migrate).hasMessageContaining("another copy of this database");
            }
        }
        assertThat(objects(folder)).isEqualTo(listed(folder)).hasSize(3);
        assertThat(Database.verify(at.apply("newer")).problems()).isEmpty();
    }

    @Test
    void aDatabaseCanBeMovedWithItsObjects(@TempDir Path elsewhere) throws IOException {
        storeCold(4);
        Path moved = crashImage(folder, elsewhere.resolve("moved"));
        try (Database db = Database.open(assembly(moved), clock)) {
            append(db, day(4, 10, 1));
            db.endOfDay();
            assertThat(sortedSizes(db)).isEqualTo(upTo(11));
            assertThat(listed(moved)).hasSize(2);
        }
    }

    @Test
    void tablesWhoseNamesLookAlikeInAKeyHaveFoldersOfTheirOwn() {
        Assembly.Builder builder = Assembly.builder("test", folder);
        List<String> names = List.of("a_b", "a b", "a/b");
        names.forEach(name -> builder.table(name, Trades::columns));
        try (Database db = Database.open(tiers(builder).build(), clock)) {
            names.forEach(name -> Batches.append(db, name, day(4, 0, 1)));
            db.endOfDay();
            db.migrate();
        }
        assertThat(objects(folder))
                .map(key -> key.substring(0, key.indexOf('/')))
                .containsExactly("a_b.1", "a_b.2", "a_b");
    }

    @Test
    void aJobWithLocalTiersHasNoCloudJarsAndIsToldWhichToAdd() {
        assertThat(System.getProperty("java.class.path"))
                .contains("parquet-column")
                .doesNotContain("awssdk", "azure", "hadoop", "jetty");
        Assembly assembly = tuned(folder)
                .tier("hot", t -> t.retainRows(1))
                .tier("cold", t -> t.store("s3://bucket/db"))
                .environment(Map.of("KX_S3_ENDPOINT", "http://127.0.0.1:1", "AWS_SECRET_ACCESS_KEY", "hush"))
                .build();
        assertThat(assembly.spec().toString()).doesNotContain("hush");
        try (Database db = Database.open(assembly, clock)) {
            store(db, 4);
            assertThatThrownBy(db::migrate).hasMessageContaining("add software.amazon.awssdk:s3");
        }
    }

    @Test
    void noObjectHasAReplacedRowThoughTheDateIsTooLargeToMerge() {
        Assembly keyed = tiers(
                        Assembly.builder("test", folder).sortLimit(10_000).table("trade", t -> {
                            Trades.columns(t);
                            t.primaryKey("sym");
                        }))
                .build();
        try (Database db = store.open(keyed, clock)) {
            for (int[] range : new int[][] {{0, 500}, {500, 1000}, {400, 1000}}) {
                append(
                        db,
                        day(4, range[0], range[1] - range[0]).stream()
                                .map(row -> Batches.row(row.get(0), "key" + row.get(3), 1.0, row.get(3)))
                                .toList());
                db.endOfDay();
                db.migrate();
            }
            assertThat(Tiered.objects(folder)).hasSizeGreaterThan(1);
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 0L, 1000L);
            assertThat(sortedSizes(db)).isEqualTo(upTo(1000));
        }
    }

    @Test
    void anotherProgramsObjectsWithLikelyNamesAreUntouched() throws IOException {
        Path date = Files.createDirectories(folder.resolve("cold/trade/prtn_date=2026-01-04"));
        List<Path> theirs = IntStream.range(0, 9)
                .mapToObj(n -> date.resolve(n + ".parquet"))
                .toList();
        for (Path file : theirs) {
            Files.writeString(file, "theirs");
        }
        storeCold(4);
        assertThat(theirs).allSatisfy(file -> assertThat(file).hasContent("theirs"));
        assertThat(objects(folder)).hasSize(10);
    }
}
