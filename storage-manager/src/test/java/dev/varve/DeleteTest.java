package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class DeleteTest {
    private final SetClock clock = new SetClock(Trades.at("10T00:00"));

    @TempDir
    Path folder;

    /** Ten rows in each of the five tiers. */
    private static void fill(Database db) {
        Tiered.store(db, 4, 6, 9);
        db.migrate();
        Trades.append(db, Tiered.day(10, 30, 10));
        db.endOfInterval();
        Trades.append(db, Tiered.day(10, 40, 10));
    }

    @Test
    void rowsGoFromEveryTierAndNoReplayBringsThemBack(@TempDir Path image) throws IOException {
        try (Database db = Database.open(Tiered.assembly(folder), clock)) {
            fill(db);
            assertThat(db.delete(Query.from("trade").where(Filter.in("size", List.of(0, 10, 20, 30, 40, 41)))))
                    .isEqualTo(6);
            assertThat(Trades.rowsByTier(db)).containsExactly(0L, 17L, 9L, 9L, 9L);
            Trades.crashImage(folder, image.resolve("db"));
        }
        try (Database db = Database.open(Tiered.assembly(image.resolve("db")), clock);
                Database cold =
                        Database.openInventory(folder.resolve(Tiered.INVENTORY).toString(), Map.of())) {
            assertThat(Tiered.sortedSizes(db)).hasSize(44).doesNotContain(0L, 41L);
            assertThat(Tiered.sortedSizes(cold)).hasSize(9);
        }
    }

    @Test
    void wholeDatesAreRemovedWithoutWritingAnyAndOthersAreLeftAsTheyAre() {
        try (Database db = Database.open(Tiered.assembly(folder), clock)) {
            fill(db);
            db.endOfInterval();
            List<String> before = Trades.segments(folder);
            assertThat(db.delete(Query.from("trade").before(Trades.at("07T00:00"))))
                    .isEqualTo(20);
            assertThat(Trades.segments(folder))
                    .isEqualTo(before.stream()
                            .filter(segment -> !segment.startsWith("warm"))
                            .toList());
            assertThat(db.delete(Query.from("trade").where(Filter.equal("sym", "none"))))
                    .isZero();
        }
    }

    @Test
    void aDeleteThatCannotReachTheObjectStoreDeletesNothing() {
        WatchedStore store = new WatchedStore();
        try (Database db = store.open(Tiered.assembly(folder), clock)) {
            fill(db);
            store.after = (call, key) -> {
                if (call.equals("commit")) {
                    throw WatchedStore.down(call, key);
                }
            };
            assertThatThrownBy(() -> db.delete(Query.from("trade").where(Filter.equal("sym", "S1"))))
                    .hasMessageContaining("the store is down");
            assertThat(Tiered.sortedSizes(db)).isEqualTo(Trades.upTo(50));
        }
    }

    @Test
    void anEarlierRowOfADeletedKeyDoesNotComeBack() {
        Assembly keyed = Assembly.builder("test", folder)
                .table("trade", t -> {
                    Trades.columns(t);
                    t.primaryKey("sym");
                })
                .build();
        try (Database db = Database.open(keyed)) {
            Trades.append(db, List.of(Trades.trade("05T01:00", "A", 1.0, 1), Trades.trade("05T01:00", "B", 1.0, 2)));
            db.endOfDay();
            Trades.append(db, List.of(Trades.trade("05T20:00", "A", 1.0, 3)));
            assertThat(db.delete(Query.from("trade").where(Filter.equal("size", 1))))
                    .isZero();
            assertThat(db.delete(Query.from("trade").since(Trades.at("05T12:00"))))
                    .isEqualTo(1);
            assertThat(Trades.sizes(db)).containsExactly(2L);
        }
    }

    @Test
    void aQueryThatIsMoreThanAChoiceOfRowsIsRefused() {
        try (Database db = Database.open(Trades.assembly(folder))) {
            Query all = Query.from("trade");
            for (Query query :
                    List.of(all.limit(1), all.select("sym"), all.groupBy("sym"), all.sortBy("sym"), all.fillZero())) {
                assertThatThrownBy(() -> db.delete(query)).hasMessage("a delete takes only a table, times and filters");
            }
        }
    }
}
