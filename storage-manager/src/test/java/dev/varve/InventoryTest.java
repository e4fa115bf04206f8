package dev.varve;

import static dev.varve.Tiered.INVENTORY;
import static dev.varve.Tiered.RELOAD;
import static dev.varve.Tiered.assembly;
import static dev.varve.Tiered.day;
import static dev.varve.Tiered.listed;
import static dev.varve.Tiered.objects;
import static dev.varve.Tiered.sortedSizes;
import static dev.varve.Tiered.store;
import static dev.varve.Tiered.tiers;
import static dev.varve.Trades.append;
import static dev.varve.Trades.at;
import static dev.varve.Trades.files;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.segments;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.assembly.AssemblyReader;
import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
class InventoryTest {
    private final SetClock clock = new SetClock(at("20T00:00"));

    @TempDir
    Path folder;

    private Assembly.Builder withReference() {
        return tiers(Assembly.builder("test", folder)
                .table("ref", t -> t.column("sym", "symbol").primaryKey("sym"))
                .table("trade", t -> {
                    Trades.columns(t);
                    t.foreignKey("sym", "ref", "sym");
                }));
    }

    /** Twenty rows are cold, ten are warm, and one is in the journal. */
    private void storeInEachTier() {
        try (Database db = Database.open(withReference().build(), clock)) {
            store(db, 4, 5, 16);
            db.migrate();
            append(db, day(19, 30, 1));
        }
    }

    private Database reader() {
        return Database.openInventory(folder.resolve(INVENTORY).toString(), Map.of(), clock);
    }

    @Test
    void itIsMadeAtStartUpIfMissing() throws IOException {
        Database.open(withReference().build(), clock).close();
        assertThat(listed(folder)).isEmpty();
        storeInEachTier();
        Files.delete(folder.resolve(INVENTORY));
        assertThat(Database.verify(withReference().build()).problems())
                .singleElement()
                .asString()
                .contains(INVENTORY, "missing");
        Database.open(withReference().build(), clock).close();
        assertThat(listed(folder)).isEqualTo(objects(folder)).hasSize(2);
    }

    @Test
    void aFileThatVarveDidNotWriteIsNotReplaced() throws IOException {
        storeInEachTier();
        Files.writeString(folder.resolve(INVENTORY), "someone else's");
        try (Database db = Database.open(withReference().build(), clock)) {
            assertThatThrownBy(db::migrate).hasMessageContainingAll(INVENTORY, "not an inventory that Varve wrote");
        }
        assertThat(folder.resolve(INVENTORY)).hasContent("someone else's");
        assertThatThrownBy(this::reader).hasMessageContaining("not an inventory that Varve wrote");
    }

    @Test
    void aReaderNeedsNothingElseAndFollowsItWithinTheTimeThatObjectsAreKept() {
        storeInEachTier();
        try (Database reader = reader();
                Database db = Database.open(withReference().build(), clock)) {
            assertThat(reader.status().tiers()).singleElement().asString().startsWith("cold[rows=20,");
            assertThatThrownBy(() -> Batches.read(reader, Query.from("ref")))
                    .hasMessageContaining("there is no table 'ref'");
            assertThatThrownBy(reader::migrate).hasMessageContaining("read-only");

            Batches.load(db, "trade", day(5, 10, 20), LoadMode.OVERWRITE);
            clock.set(clock.instant().plus(RELOAD.dividedBy(2)).minusMillis(1));
            db.migrate();
            assertThat(sortedSizes(reader)).isEqualTo(upTo(20));
            clock.set(clock.instant().plusMillis(1));
            assertThat(sortedSizes(reader)).isEqualTo(upTo(30));
        }
    }

    @Test
    void anAssemblyWithNoCatalogOpensTheInventoryThatTheEnvironmentNames() throws IOException {
        storeInEachTier();
        Assembly named = withReference()
                .environment(Map.of("KX_OBJSTR_INVENTORY_FILE", "/inventory.tgz"))
                .build();
        try (Database db = Database.openReadOnly(named)) {
            assertThat(sortedSizes(db)).isEqualTo(upTo(31));
        }
        for (String local : List.of("hdb", "idb", "warm")) {
            Files.move(folder.resolve(local), folder.resolve("gone-" + local));
        }
        assertThatThrownBy(() -> Database.openReadOnly(withReference().build()))
                .hasMessageContainingAll("no catalog", "KX_OBJSTR_INVENTORY_FILE", "varve rebuild");
        try (Database db = Database.openReadOnly(named)) {
            assertThat(sortedSizes(db)).isEqualTo(upTo(20));
        }
        assertThat(Database.verify(named)).returns(true, Verification::isIntact).returns(2L, Verification::segments);
    }

    @Test
    void aLostCatalogIsRebuiltForTheObjectTiersDatesAndNothingIsDeleted() throws IOException {
        storeInEachTier();
        Assembly assembly = withReference().build();
        assertThatThrownBy(() -> Database.rebuild(assembly)).hasMessageContaining("there is a catalog");
        try (Database db = Database.open(assembly, clock)) {
            Batches.load(db, "trade", day(5, 10, 10), LoadMode.OVERWRITE);
            append(db, day(19, 31, 1));
        }
        Files.move(folder.resolve("hdb/catalog"), folder.resolve("lost"));
        int kept = files(folder, ".journal").size() + segments(folder).size();

        Database.rebuild(assembly);
        assertThat(Stream.concat(files(folder, ".journal").stream(), segments(folder).stream()))
                .hasSize(kept)
                .allMatch(file -> file.contains("/unrecovered-"));
        try (Database db = Database.open(assembly, clock)) {
            assertThat(sortedSizes(db)).isEqualTo(upTo(20));
            append(db, day(4, 20, 1));
            append(db, day(16, 21, 1));
            db.endOfDay();
            clock.set(clock.instant().plus(RELOAD));
            db.migrate();
            assertThat(sortedSizes(db)).isEqualTo(upTo(22));
            assertThat(objects(folder)).isEqualTo(listed(folder));
        }
        assertThat(Database.verify(assembly).problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cool.tgz", "cold.tgz"})
    void aDateThatMovesBetweenObjectTiersIsAlwaysInAnInventory(String failing) throws IOException {
        Assembly assembly = tuned(folder)
                .tier("hot", t -> t.retainRows(1))
                .tier("cool", t -> t.objectFolder("cool").inventory("cool.tgz").retainRows(20))
                .tier("cold", t -> t.objectFolder("cold").inventory("cold.tgz"))
                .build();
        WatchedStore store = new WatchedStore();
        try (Database db = store.open(assembly, clock)) {
            store(db, 4, 5);
            db.migrate();
            append(db, day(6, 20, 10));
            db.endOfDay();
            store.before = (call, key) -> {
                if (call.equals("replace") && key.equals(failing)) {
                    throw WatchedStore.down(call, key);
                }
            };
            for (int round = 0; round < 2; round++) {
                assertThatThrownBy(db::migrate).hasMessageContaining(failing);
                clock.set(clock.instant().plus(RELOAD));
            }
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 0L, 20L, 10L);
        }
        Files.move(folder.resolve("hdb"), folder.resolve("lost"));
        Files.move(folder.resolve("cold"), folder.resolve("unmounted"));
        assertThatThrownBy(() -> Database.rebuild(assembly)).hasMessageContaining("tier 'cold' has no varve.stamp");
        Files.move(folder.resolve("unmounted"), folder.resolve("cold"));
        Database.rebuild(assembly);
        try (Database db = Database.open(assembly, clock)) {
            assertThat(sortedSizes(db)).isEqualTo(upTo(20));
        }
    }

    @Test
    void aRebuiltCatalogCanBeLostAndRebuiltAgain() throws IOException {
        storeInEachTier();
        for (int loss = 0; loss < 2; loss++) {
            Files.move(folder.resolve("hdb/catalog"), folder.resolve("lost" + loss));
            Database.rebuild(withReference().build());
            try (Database db = Database.open(withReference().build(), clock)) {
                assertThat(sortedSizes(db)).isEqualTo(upTo(20));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory.tgz", "FOLDER/cold/inventory.tgz", "file://FOLDER/cold/inventory.tgz"})
    void aReadersAssemblyMayHaveOnlyTheMount(String location) {
        storeInEachTier();
        Map<String, Object> document = Map.of(
                "name",
                "reader",
                "tables",
                Map.of("t", Map.of("type", "splayed", "columns", List.of(Map.of("name", "a", "type", "long")))),
                "mounts",
                Map.of("cold", Map.of("type", "object", "partition", "date", "baseURI", "cold")));
        Map<String, String> environment =
                Map.of("KX_OBJSTR_INVENTORY_FILE", location.replace("FOLDER", folder.toString()));
        assertThat(AssemblyReader.of(document, folder, environment)
                        .spec()
                        .objectAccess()
                        .inventory())
                .hasToString("file://" + folder.resolve(INVENTORY));
    }
}
