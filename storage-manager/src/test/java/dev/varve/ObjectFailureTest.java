package dev.varve;

import static dev.varve.Tiered.INVENTORY;
import static dev.varve.Tiered.RELOAD;
import static dev.varve.Tiered.day;
import static dev.varve.Tiered.listed;
import static dev.varve.Tiered.sortedSizes;
import static dev.varve.Tiered.store;
import static dev.varve.Trades.append;
import static dev.varve.Trades.at;
import static dev.varve.Trades.files;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.segments;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fails each call to the object store in turn, through a life that has moves, late rows, upserts and an expiry. */
@ExtendWith(NoLeaks.class)
class ObjectFailureTest {
    private static final List<String> FOREIGN =
            List.of("cold/notes.txt", "cold/trade/prtn_date=2026-01-04/theirs.parquet");

    enum Mishap {
        REFUSED_ONCE,
        REPLY_LOST_ONCE,
        /** The reply is lost, and the store stays down until the writer has been restarted. */
        DOWN_FOR_GOOD
    }

    @TempDir(factory = MemoryFolders.class)
    Path root;

    @ParameterizedTest
    @EnumSource
    void noRowIsLostAndTheStoreEndsWithExactlyWhatTheInventoryLists(Mishap mishap) throws IOException {
        Set<String> hit = ConcurrentHashMap.newKeySet();
        int failing = 1;
        while (run(root.resolve("run" + failing), mishap, failing, hit)) {
            failing++;
        }
        assertThat(hit).contains("get", "replace", "write", "commit", "read", "delete");
    }

    /** False if the life had fewer calls. Of an upload's many writes, only the first counts as one. */
    private boolean run(Path folder, Mishap mishap, int failing, Set<String> hit) throws IOException {
        for (String file : FOREIGN) {
            Files.createDirectories(folder.resolve(file).getParent());
            Files.writeString(folder.resolve(file), file);
        }
        SetClock clock = new SetClock(at("20T00:00"));
        Assembly assembly = assembly(folder);
        WatchedStore store = new WatchedStore();
        AtomicInteger calls = new AtomicInteger();
        Set<String> written = ConcurrentHashMap.newKeySet();
        BiConsumer<String, String> failure = (call, key) -> {
            if ((!call.equals("write") || written.add(key)) && calls.incrementAndGet() == failing) {
                hit.add(call);
                if (mishap == Mishap.DOWN_FOR_GOOD) {
                    store.before = (later, its) -> {
                        throw WatchedStore.down(later, its);
                    };
                }
                throw WatchedStore.down(call, key);
            }
        };
        if (mishap == Mishap.REFUSED_ONCE) {
            store.before = failure;
        } else {
            store.after = failure;
        }
        try (Database db = store.open(assembly, clock)) {
            live(db, clock);
        }
        store.heal();
        try (Database db = store.open(assembly, clock)) {
            for (int round = 0; round < 2; round++) {
                db.migrate();
                clock.set(clock.instant().plus(RELOAD));
            }
            assertThat(rowsByTier(db)).as("after call %d", failing).containsExactly(0L, 0L, 0L, 32L);
        }
        try (Database reader = Database.openInventory(folder.resolve(INVENTORY).toString(), Map.of())) {
            assertThat(sortedSizes(reader)).isEqualTo(upTo(22));
            assertThat(Batches.read(reader, Query.from("keyed").where(Filter.equal("sym", "new"))))
                    .hasSize(1);
        }
        List<String> expected = new ArrayList<>(FOREIGN);
        expected.addAll(List.of(INVENTORY, "cold/varve.stamp", "cold/.varve~lock"));
        listed(folder).forEach(key -> expected.add("cold/" + key));
        assertThat(files(folder, "").stream()
                        .filter(file -> file.startsWith("cold/") && Files.isRegularFile(folder.resolve(file))))
                .as("after call %d", failing)
                .containsExactlyInAnyOrderElementsOf(expected);
        FOREIGN.forEach(file -> assertThat(folder.resolve(file)).hasContent(file));
        assertThat(segments(folder)).isEmpty();
        return calls.get() >= failing;
    }

    private static Assembly assembly(Path folder) {
        return tuned(folder)
                .table("keyed", t -> {
                    Trades.columns(t);
                    t.primaryKey("size");
                })
                .tier("hot", t -> t.retainTime(Duration.ofDays(1)))
                .tier(
                        "cold",
                        t -> t.objectFolder("cold").inventory("inventory.tgz").retainTime(Duration.ofDays(2)))
                .expiryGrace(Duration.ofMinutes(1))
                .environment(Map.of("KX_OBJSTR_CACHE_SIZE", "0"))
                .build();
    }

    /** Only a migration may fail: what takes rows in must work whatever the store does. */
    private static void live(Database db, SetClock clock) {
        append(db, day(1, 99, 1));
        Batches.append(db, "keyed", day(4, 0, 10));
        store(db, 4, 5);
        migrate(db);
        append(db, day(4, 20, 1));
        Batches.append(db, "keyed", List.of(trade("04T10:00", "new", 1.0, 3)));
        db.endOfDay();
        Batches.load(db, "trade", day(5, 21, 1), LoadMode.MERGE);
        for (int round = 0; round < 2; round++) {
            clock.set(clock.instant().plus(RELOAD));
            migrate(db);
        }
    }

    private static void migrate(Database db) {
        try {
            db.migrate();
        } catch (VarveException e) {
            assertThat(e).hasMessageContaining("the store is down");
        }
    }
}
