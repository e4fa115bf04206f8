package dev.varve;

import static dev.varve.Tiered.RELOAD;
import static dev.varve.Tiered.assembly;
import static dev.varve.Tiered.day;
import static dev.varve.Tiered.listed;
import static dev.varve.Tiered.objects;
import static dev.varve.Tiered.sortedSizes;
import static dev.varve.Tiered.store;
import static dev.varve.Tiered.texts;
import static dev.varve.Trades.at;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.segments;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class ExpiryTest {
    private final SetClock clock = new SetClock(at("10T12:00"));

    @TempDir
    Path folder;

    private Database open(int coldDays) {
        return Database.open(
                tuned(folder)
                        .tier("hot", t -> t.retainTime(Duration.ofDays(1)))
                        .tier(
                                "cold",
                                t -> t.objectFolder("cold")
                                        .inventory("inventory.tgz")
                                        .retainTime(Duration.ofDays(coldDays)))
                        .build(),
                clock);
    }

    @Test
    void anExpiredDateIsServedAndWarnedOfUntilItsGraceHasPassed() throws IOException {
        try (Database db = open(3)) {
            store(db, 9, 6, 5, 4);
            assertThat(texts(db.migrate()))
                    .endsWith(
                            "EXPIRE 2026-01-05 [cold]: older than 4 days, the limit of cold; to be deleted from 2026-01-17T12:00:00Z");
        }
        clock.set(at("17T11:59"));
        try (Database db = open(3)) {
            assertThat(db.migrate()).noneMatch(move -> move.action() == Move.Action.DELETE);
            assertThat(db.status().warnings())
                    .singleElement()
                    .asString()
                    .contains("2 dates, 2026-01-04 to 2026-01-05", "2026-01-17T12:00:00Z");
            assertThat(sortedSizes(db)).isEqualTo(upTo(40));

            clock.set(at("17T12:00"));
            assertThat(db.migrate()).extracting(Move::action).containsExactly(Move.Action.DELETE, Move.Action.DELETE);
            assertThat(sortedSizes(db)).isEqualTo(upTo(20));
            assertThat(db.status().warnings()).isEmpty();
            assertThat(listed(folder)).hasSize(2);
            assertThat(objects(folder)).hasSize(4);

            clock.set(clock.instant().plus(RELOAD));
            db.migrate();
            assertThat(objects(folder)).isEqualTo(listed(folder));

            Batches.load(db, "trade", day(4, 20, 1), LoadMode.MERGE);
            assertThat(db.migrate())
                    .extracting(Move::action)
                    .as("a new grace")
                    .containsExactly(Move.Action.MOVE, Move.Action.EXPIRE);
        }
    }

    @Test
    void raisingTheLimitKeepsADateAndLoweringItAgainStartsANewGrace() {
        try (Database db = open(3)) {
            store(db, 9, 4);
            db.migrate();
        }
        clock.set(at("20T00:00"));
        try (Database db = open(30)) {
            db.migrate();
            assertThat(db.status().warnings()).isEmpty();
        }
        try (Database db = open(3)) {
            assertThat(texts(db.migrate())).singleElement().asString().endsWith("from 2026-01-27T00:00:00Z");
        }
    }

    @Test
    void withoutGraceADateGoesAtOnceButUndatedTablesAndTheNewestDateNever() {
        Assembly assembly = tuned(folder)
                .table("ref", t -> t.column("a", "long"))
                .tier("hot", t -> t.retainRows(1))
                .expiryGrace(Duration.ZERO)
                .build();
        try (Database db = Database.open(assembly, clock)) {
            Batches.append(db, "ref", List.of(Batches.row(1L), Batches.row(2L)));
            store(db, 9, 8);
            assertThat(texts(db.migrate())).containsExactly("DELETE 2026-01-08 [hot]: hot would hold more than 1 row");
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 12L);
            assertThat(segments(folder)).hasSize(2);
        }
    }
}
