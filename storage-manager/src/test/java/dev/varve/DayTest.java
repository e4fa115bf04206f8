package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.archive.Moment;
import dev.varve.engine.Core;
import dev.varve.engine.Internals;
import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import dev.varve.pipeline.Scope;
import dev.varve.replica.Replica;
import dev.varve.servers.SetClock;
import dev.varve.store.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A day ends at one position, for every process, whatever becomes of the work that follows. */
@ExtendWith(NoLeaks.class)
class DayTest {
    private static final long OLD_AND_WRITTEN_DOWN = 101;
    private static final long OLD = 102;
    private static final long NEW = 103;
    private static final long NEWER = 104;

    private record Crash(SimulatedDisk disk, boolean told, boolean hasNew) {}

    private final SimulatedDisk disk = new SimulatedDisk();

    @ParameterizedTest
    @ValueSource(strings = {"fsync", "none"})
    void noCrashMovesARowToAnotherDay(String sync) {
        List<Crash> crashes = new CopyOnWriteArrayList<>();
        Random random = new Random(1);
        try (Database db = withOldDay(site(sync))) {
            AtomicBoolean appending = new AtomicBoolean();
            AtomicBoolean appended = new AtomicBoolean();
            disk.hook = (operation, path) -> {
                if (appending.get() == appended.get()) {
                    crashes.add(new Crash(
                            disk.afterPowerLoss(SimulatedNode.Fate.MIXED, random),
                            writer(db).daysEnded() > 0,
                            appended.get()));
                }
                if (path.toString().contains("/idb/data/") && !appending.getAndSet(true)) {
                    append(db, NEW);
                    appended.set(true);
                }
            };
            db.endOfDay();
            disk.hook = (operation, path) -> {};
        }

        assertThat(crashes).anyMatch(crash -> !crash.told()).anyMatch(Crash::hasNew);
        for (Crash crash : crashes) {
            Site site = site(sync).on(crash.disk());
            List<Long> day = readersDay(site);
            if (crash.told()) {
                assertThat(day).isEqualTo(crash.hasNew() && sync.equals("fsync") ? List.of(NEW) : List.of());
            } else {
                assertThat(day)
                        .isIn(
                                List.of(),
                                sync.equals("fsync")
                                        ? List.of(OLD_AND_WRITTEN_DOWN, OLD)
                                        : List.of(OLD_AND_WRITTEN_DOWN));
            }
            assertGoesOn(site, day);
        }
    }

    @Test
    void aReaderThatWasOpenLearnsOfItBeforeTheWritedown() {
        Site site = site("fsync");
        try (Database db = withOldDay(site);
                Database reader = Database.openReadOnly(site.spec(), disk)) {
            assertThat(day(reader)).containsExactly(OLD_AND_WRITTEN_DOWN, OLD);
            endDayAndFail(db);
            append(db, NEW);

            assertThat(day(reader)).containsExactly(NEW);
            assertThat(Ledger.of(reader, 0).trades()).containsExactly(OLD_AND_WRITTEN_DOWN, OLD, NEW);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"the catalog", "the old day", "the new day"})
    void aPromotedReplicaKeepsTheDaysApart(String hasCopied) {
        Site replica = site("fsync").in(Site.REPLICA);
        try (Database db = withOldDay(site("fsync"))) {
            endDayAndFail(db);
            if (hasCopied.equals("the new day")) {
                append(db, NEW);
            }
            replica.asReplicaOf(db, hasCopied.equals("the catalog") ? Replica::copyCatalog : Site::catchUp);
        }
        replica.promote();

        assertGoesOn(replica, hasCopied.equals("the new day") ? List.of(NEW) : List.of());
    }

    @Test
    void aRestoreFromTheArchiveEndsTheDayWhereAndWhenItEnded() {
        Site site = site("fsync");
        SetClock clock = new SetClock(site.now());
        Instant ended = site.now().plus(Duration.ofHours(12));
        try (Database db = site.open(clock)) {
            append(db, OLD_AND_WRITTEN_DOWN);
            db.snapshot(Story.SNAPSHOT);
            append(db, OLD);
            clock.set(ended);
            db.endOfDay();
            append(db, NEW);
        }
        disk.lose(site.spec().catalogFolder());
        site.restore(Story.SNAPSHOT, Moment.END);

        try (Database db = site.open(clock)) {
            assertThat(writer(db).lastEndOfDay()).isEqualTo(ended);
        }
        assertGoesOn(site, List.of(NEW));
    }

    /** The next row joins the day, which stays as it is while the last one is finished. */
    private static void assertGoesOn(Site site, List<Long> day) {
        List<Long> longer = new ArrayList<>(day);
        longer.add(NEWER);
        try (Database db = site.open()) {
            assertThat(day(db)).isEqualTo(day);
            append(db, NEWER);
            db.endOfInterval();
            if (writer(db).isDayUnfinished()) {
                writer(db).finishDay();
            }
            assertThat(writer(db).isDayUnfinished()).isFalse();
            assertThat(day(db)).isEqualTo(longer);
            assertThat(db.status().tiers())
                    .filteredOn(tier -> tier.name().equals("idb"))
                    .map(Status.TierStatus::rows)
                    .containsExactly((long) longer.size());
        }
        assertThat(readersDay(site)).isEqualTo(longer);
        assertThat(site.problems()).isEmpty();
    }

    private void endDayAndFail(Database db) {
        disk.hook = (operation, path) -> {
            if (path.toString().contains("/idb/data/")) {
                throw new Fault(Fault.Kind.IO, "no room");
            }
        };
        assertThatThrownBy(db::endOfDay).hasMessageContaining("no room");
        disk.hook = (operation, path) -> {};
    }

    private Site site(String sync) {
        return new Site(disk, Site.PRIMARY, sync, false, Instant.parse("2026-01-01T12:00:00Z"));
    }

    private static Database withOldDay(Site site) {
        Database db = site.open();
        append(db, OLD_AND_WRITTEN_DOWN);
        db.endOfInterval();
        append(db, OLD);
        return db;
    }

    private static void append(Database db, long number) {
        Batches.append(db, "trade", List.of(Ledger.trade(number, 3)));
    }

    private static Writer writer(Database db) {
        return Internals.ofDatabase(db).writer();
    }

    private static List<Long> readersDay(Site site) {
        try (Database reader = Database.openReadOnly(site.spec(), site.disk())) {
            return day(reader);
        }
    }

    /** The numbers of the trades that a processor would be given. */
    private static List<Long> day(Database db) {
        Core core = Internals.ofDatabase(db);
        Snapshot snapshot = core.engine().snapshot();
        Scope scope = new Scope(snapshot.ofTheDay(), Scope.WHOLE.times(), () -> {}, Long.MAX_VALUE);
        List<Long> numbers = new ArrayList<>();
        try (RowCursor rows = new RowCursor(
                core.planner().answer(Query.from("trade").sortBy("time").request(), snapshot, scope))) {
            while (rows.next()) {
                numbers.add(rows.longValue("serial"));
            }
        }
        return numbers;
    }
}
