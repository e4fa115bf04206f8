package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
class SnapshotTest {
    private final SetClock clock = new SetClock(Trades.at("10T00:00"));

    @TempDir
    Path root;

    /** Every copy of the database has the same object tier. */
    private Assembly assembly(String name) {
        return Trades.tuned(root.resolve(name))
                .tier("hot", t -> t.retainTime(Duration.ofDays(2)))
                .tier("warm", t -> t.store("warm").compression("zstd").retainTime(Duration.ofDays(3)))
                .tier(
                        "cold",
                        t -> t.objectFolder(root.resolve("cold").toString()).inventory("inventory.tgz"))
                .build();
    }

    private static void fillEveryTier(Database db) {
        Tiered.store(db, 4, 6, 9);
        db.migrate();
        Trades.append(db, Tiered.day(10, 30, 10));
        db.endOfInterval();
        try (VectorSchemaRoot batch = Batches.of(db.schema("trade"), Tiered.day(10, 40, 10))) {
            db.append("trade", batch, "feed", 7);
        }
    }

    private void tidy(Database db) {
        for (int round = 0; round < 2; round++) {
            clock.set(clock.instant().plus(Tiered.RELOAD));
            db.migrate();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itKeepsEveryTierWhateverTheDatabaseDoesUntilItIsDropped(boolean links) throws IOException {
        Path snapshot = root.resolve("snapshots/monday");
        WatchedDisk disk = new WatchedDisk();
        disk.links = links;
        try (Database db = Database.open(assembly("live").spec(), clock, disk)) {
            fillEveryTier(db);
            db.snapshot(snapshot);
            assertThat(Files.getAttribute(
                            snapshot.resolve(
                                    Trades.files(snapshot, "price.zstd").get(0)),
                            "unix:nlink"))
                    .isEqualTo(links ? 2 : 1);
            assertThatThrownBy(() -> db.snapshot(snapshot)).hasMessageContaining("not empty");
            Batches.load(db, "trade", Tiered.day(4, 0, 1), LoadMode.OVERWRITE);
            db.delete(Query.from("trade"));
            tidy(db);
            assertThat(Tiered.objects(root))
                    .as("the snapshot's, and not the load's")
                    .hasSize(1);

            Database.restore(assembly("copy"), snapshot, RestoreMode.BESIDE);
            try (Database copy = Database.open(assembly("copy"), clock);
                    VectorSchemaRoot batch = Batches.of(db.schema("trade"), Tiered.day(10, 50, 1))) {
                assertThat(copy.append("trade", batch, "feed", 7)).isFalse();
                assertThat(Tiered.sortedSizes(copy)).isEqualTo(Trades.upTo(50));
                assertThatThrownBy(copy::migrate).hasMessageContaining("--take-over");
            }
            assertThat(Tiered.listed(root)).isEmpty();

            assertThat(db.snapshots()).containsExactly(snapshot);
            db.dropSnapshot(snapshot);
            tidy(db);
            assertThat(db.snapshots()).isEmpty();
            assertThat(snapshot).doesNotExist();
            assertThat(Tiered.objects(root)).isEmpty();
        }
    }

    @Test
    void aRestoreInPlaceSetsLaterRowsAsideAndTakesTheObjectTierOver() throws IOException {
        Path snapshot = root.resolve("snapshot");
        try (Database db = Database.open(assembly("live"), clock)) {
            fillEveryTier(db);
            db.snapshot(snapshot);
            Tiered.store(db, 3);
            db.migrate();
            Trades.append(db, Tiered.day(10, 99, 1));
        }
        assertThatThrownBy(() -> Database.restore(assembly("live"), snapshot, RestoreMode.TAKE_OVER))
                .hasMessageContaining("there is a catalog");
        Files.move(root.resolve("live/hdb/catalog"), root.resolve("old catalog"));
        Database.restore(assembly("live"), snapshot, RestoreMode.TAKE_OVER);
        try (Database db = Database.open(assembly("live"), clock)) {
            Trades.append(db, Tiered.day(4, 50, 1));
            db.endOfDay();
            tidy(db);
            assertThat(Tiered.sortedSizes(db)).isEqualTo(Trades.upTo(51));
        }
        assertThat(Database.verify(assembly("live")).problems()).isEmpty();
        assertThat(Trades.files(root.resolve("live"), ".journal"))
                .singleElement()
                .asString()
                .contains("unrecovered-1");
    }

    @Test
    void oneTakenBesideWritersHasEveryBatchBeforeItAndNoPartOfAny() {
        AtomicLong acknowledged = new AtomicLong();
        try (Database db = Database.open(Trades.assembly(root.resolve("live")))) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                for (int batch = 0; batch < 60; batch++) {
                    Trades.append(db, Trades.numbered(acknowledged.get(), 10));
                    acknowledged.addAndGet(10);
                    if (batch % 4 == 0) {
                        db.endOfDay();
                    }
                }
            });
            for (int taken = 0; taken == 0 || !writer.isDone(); taken++) {
                long before = acknowledged.get();
                db.snapshot(root.resolve("snapshot" + taken));
                Assembly copy = Trades.assembly(root.resolve("copy" + taken));
                Database.restore(copy, root.resolve("snapshot" + taken), RestoreMode.BESIDE);
                try (Database restored = Database.openReadOnly(copy)) {
                    List<Object> sizes = Trades.sizes(restored);
                    assertThat(sizes).isEqualTo(Trades.upTo(Math.max(before, sizes.size() / 10 * 10L)));
                }
            }
            writer.join();
        }
    }

    @Test
    void oneThatIsDamagedOrDoesNotSuitTheAssemblyRestoresNothing() throws IOException {
        Path snapshot = root.resolve("snapshot");
        WatchedDisk disk = new WatchedDisk();
        disk.links = false;
        try (Database db = Database.open(assembly("live").spec(), clock, disk)) {
            fillEveryTier(db);
            db.snapshot(snapshot);
            disk.hook = (operation, path) -> {
                if (operation.equals("write") && path.startsWith(root.resolve("full"))) {
                    throw WatchedDisk.noSpace(operation, path);
                }
            };
            assertThatThrownBy(() -> db.snapshot(root.resolve("full"))).hasMessageContaining("No space");
            assertThat(db.snapshots()).containsExactly(snapshot);
            assertThat(root.resolve("full")).doesNotExist();
            assertThatThrownBy(() -> db.dropSnapshot(root.resolve("live"))).hasMessageContaining("no snapshot at");
        }
        assertThatThrownBy(() -> Database.restore(assembly("copy"), root, RestoreMode.BESIDE))
                .hasMessageContaining("no finished snapshot");
        assertThatThrownBy(() -> Database.restore(Trades.assembly(root.resolve("copy")), snapshot, RestoreMode.BESIDE))
                .hasMessageContaining("no local tier of that name");
        Path damaged = snapshot.resolve(Trades.files(snapshot, "price.zstd").get(0));
        Trades.flipBit(damaged, 60);
        assertThatThrownBy(() -> Database.restore(assembly("copy"), snapshot, RestoreMode.BESIDE))
                .hasMessageContaining(damaged.toString());
        assertThat(root.resolve("copy")).doesNotExist();
    }
}
