package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.archive.JournalFile;
import dev.varve.archive.Moment;
import dev.varve.archive.Trail;
import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.engine.Internals;
import dev.varve.engine.Replay;
import dev.varve.engine.Restore;
import dev.varve.journal.JournalFiles;
import dev.varve.request.Criterion;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.request.RequestCodec;
import dev.varve.servers.SetClock;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(NoLeaks.class)
class ArchiveTest {
    private static final Instant START = Instant.parse("2026-01-07T12:00:00Z");

    private final SimulatedDisk disk = new SimulatedDisk();
    private final Site site = new Site(disk, Site.PRIMARY, "fsync", false, START);
    private final Site elsewhere = site.in(Path.of("/elsewhere"));
    private final SetClock clock = new SetClock(START);

    /** What the database held after each position, and so after that many minutes. */
    private final List<Ledger> ledgers = new ArrayList<>();

    @Test
    void aSnapshotAndTheArchiveGiveTheDatabaseAsItWasAtAnyPositionOrTime() {
        live();
        for (int position = 1; position < ledgers.size(); position++) {
            for (Moment until :
                    List.of(new Moment.Position(position), new Moment.Time(START.plusSeconds(60L * position + 30)))) {
                Site restored = elsewhere.on(disk.copy());
                assertThat(restored.restore(Story.SNAPSHOT, until).position()).isEqualTo(position);
                assertThat(restored.ledger()).as("until %s", until).isEqualTo(ledgers.get(position));
            }
        }
    }

    @Test
    void whatCannotBeRestoredIsSaidAndLeavesNoDatabaseThatOpens() {
        live();
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, new Moment.Time(START)))
                .hasMessageContaining("the snapshot is later than that");
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, new Moment.Position(99)))
                .hasMessageContaining("positions 10 to 99 are missing");

        disk.lose(archived("5.change"));
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, Moment.END))
                .hasMessageContainingAll("the delete of table 'trade' at position 5", "up to position 4");
        assertThatThrownBy(elsewhere::open).hasMessageContaining("did not finish");
        assertThatThrownBy(() -> Database.openReadOnly(elsewhere.spec(), disk)).hasMessageContaining("did not finish");
        assertThat(elsewhere.problems()).singleElement().asString().contains("did not finish");

        disk.overwrite(archived("3.change"), Arrays.copyOf(disk.bytes(archived("3.change")), 150));
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, Moment.END)).hasMessageContaining("3.change");

        disk.lose(archived("/0+2_.*journal"));
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, Moment.END))
                .hasMessageContaining("positions 2 to 3 are missing");
        elsewhere.restore(Story.SNAPSHOT, new Moment.Position(1));
        assertThat(elsewhere.ledger()).isEqualTo(ledgers.get(1));

        disk.lose(Site.ARCHIVE);
        assertThatThrownBy(() -> site.in(Path.of("/third")).restore(Story.SNAPSHOT, Moment.END))
                .hasMessageContaining("all files of timeline");
    }

    @Test
    void aRecordThatIsLostOrAFileThatIsDamagedBeforeItsUploadLeavesAGapAndHoldsUpNothing() {
        disk.hook = ArchiveTest::down;
        live();
        JournalFiles files = new JournalFiles(disk, site.spec().journalFolder());
        disk.lose(files.changes().get(0).path());
        byte[] bytes = disk.bytes(files.startingAt(7));
        bytes[100] ^= 1;
        disk.overwrite(files.startingAt(7), bytes);
        assertThat(site.problems()).singleElement().asString().contains("7.journal");

        disk.hook = (operation, path) -> {};
        site.open().close();
        assertThat(files.list()).isEmpty();
        assertThat(site.problems()).singleElement().asString().contains("could not be archived");
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, Moment.END))
                .hasMessageContaining("positions 7 to 7 are missing");
        assertThatThrownBy(() -> elsewhere.restore(Story.SNAPSHOT, new Moment.Position(6)))
                .hasMessageContaining("at position 3");
    }

    @ParameterizedTest
    @CsvSource({
        "widened,delete by column 'px'",
        "renamed,its name given to another",
        "dropped,its name given to another"
    })
    void aChangeOfTablesThatWouldMakeAReplayWrongStopsIt(String change, String cause) {
        BiFunction<String, Consumer<Assembly.TableBuilder>, Assembly.Builder> with =
                (folder, columns) -> Assembly.builder("t", Path.of(folder))
                        .environment(Map.of())
                        .journalArchive("/archive")
                        .table("t", table -> columns.accept(table.column("id", "long")));
        try (Database db = Database.open(
                with.apply("/db", table -> table.column("px", "real")).build().spec(), clock, disk)) {
            Batches.append(db, "t", List.of(Batches.row(1L, 0.1f), Batches.row(2L, 0.2f)));
            db.snapshot(Story.SNAPSHOT);
            db.delete(Query.from("t").where(Filter.equal("px", "0.1")));
        }
        if (!change.equals("widened")) {
            Assembly.Builder between = change.equals("dropped")
                    ? with.apply("/db", table -> {}).confirmDrop("t.px")
                    : with.apply("/db", table -> table.column("old", "real").renameColumn("px", "old"));
            Database.open(between.build().spec(), clock, disk).close();
        }
        Consumer<Assembly.TableBuilder> last = table -> (change.equals("renamed") ? table.column("old", "real") : table)
                .column("px", change.equals("widened") ? "float" : "real");
        try (Database db = Database.open(with.apply("/db", last).build().spec(), clock, disk)) {
            db.endOfInterval();
        }

        assertThatThrownBy(() -> site.withClients(clients -> Restore.run(
                        with.apply("/restored", last).build().spec(),
                        disk,
                        clients,
                        Story.SNAPSHOT,
                        Restore.Sharing.READ,
                        Moment.END)))
                .hasMessageContaining(cause);
    }

    @Test
    void aRestoreInPlaceAlsoHasWhatWasNeverArchivedAndStartsAnotherTimeline() {
        live();
        try (Database db = site.open(clock)) {
            append(db, 750);
        }
        disk.lose(site.spec().catalogFolder());
        site.restore(Story.SNAPSHOT, Moment.END);
        try (Database db = site.open(clock)) {
            assertThat(Ledger.of(db)).isEqualTo(ledgers.get(10));
            append(db, 751);
            db.endOfInterval();
        }

        assertThat(site.withClients(clients -> new Trail(site.spec(), disk, clients, null).files()).stream()
                        .map(JournalFile::timeline)
                        .distinct())
                .hasSize(2);
        elsewhere.restore(Story.SNAPSHOT, Moment.END);
        assertThat(elsewhere.ledger()).isEqualTo(ledgers.get(9));
    }

    @Test
    void filesStayWhileTheArchiveIsDownAndWritesGoOn() {
        disk.hook = ArchiveTest::down;
        live();
        assertThat(disk.list(site.spec().journalFolder()))
                .filteredOn(name -> name.endsWith(".journal"))
                .hasSize(6);

        disk.hook = (operation, path) -> {};
        site.open().close();
        assertThat(disk.list(site.spec().journalFolder())).containsExactly("varve.stamp");
        elsewhere.restore(Story.SNAPSHOT, Moment.END);
        assertThat(elsewhere.ledger()).isEqualTo(ledgers.get(8));
    }

    @Test
    void aDeleteWhoseCommitIsInDoubtIsNotArchivedAsVoid() {
        Query first = Query.from("trade").where(Filter.equal("serial", 700));
        Database db = site.open(clock);
        append(db, 700, 701);
        db.snapshot(Story.SNAPSHOT);
        AtomicBoolean recorded = new AtomicBoolean();
        disk.hook = (operation, path) -> {
            recorded.compareAndSet(false, path.toString().endsWith(".change"));
            if (recorded.get() && operation.equals("sync") && path.toString().contains("catalog.log")) {
                throw WatchedDisk.noSpace(operation, path);
            }
        };
        assertThatThrownBy(() -> db.delete(first)).isInstanceOf(VarveException.class);
        assertThatThrownBy(() -> db.delete(first)).isInstanceOf(VarveException.class);
        assertThatThrownBy(db::close).isInstanceOf(VarveException.class);
        disk.hook = (operation, path) -> {};

        assertThat(site.ledger().trades()).containsExactly(701L);
        elsewhere.restore(Story.SNAPSHOT, Moment.END);
        assertThat(elsewhere.ledger().trades()).containsExactly(701L);
    }

    @Test
    void aRangeIsReplayedIntoAnotherDatabaseOnce() {
        live();
        Site other = new Site(new SimulatedDisk(), Site.PRIMARY, "fsync", true, START);
        try (Database db = other.open()) {
            for (int run = 0; run < 2; run++) {
                Replay replay = new Replay(
                        Internals.ofDatabase(db),
                        other.spec(),
                        site.withClients(clients -> new Trail(site.spec(), disk, clients, null).timeline("")),
                        "");
                site.withClients(clients -> {
                    Trail trail = new Trail(site.spec(), disk, clients, null);
                    return trail.play(
                            trail.timeline(""), new Moment.Time(START.plusSeconds(90)), new Moment.Position(5), replay);
                });
                assertThat(replay.repeats()).isEqualTo(4L * run);
                assertThat(Ledger.of(db)).isEqualTo(Ledger.EMPTY.plus(702, 400, 703));
                assertThatThrownBy(() -> site.withClients(clients -> {
                            Trail trail = new Trail(site.spec(), disk, clients, null);
                            return trail.play(trail.timeline(""), Moment.START, Moment.END, replay);
                        }))
                        .hasMessageContaining("can only go on from 6");
            }
        }
    }

    @Test
    void aDeletesLiteralsKeepTheirKinds() {
        List<Object> values = Arrays.asList(
                null,
                "1.5",
                true,
                0.1f,
                0.1,
                new BigDecimal("1E+30"),
                UUID.randomUUID(),
                START,
                LocalDateTime.MIN,
                LocalDate.MAX,
                YearMonth.of(1, 1),
                LocalTime.NOON,
                Duration.ofNanos(-1));
        Request request = new Request.Draft("t")
                .start(START)
                .inputZone(ZoneId.of("Asia/Tokyo"))
                .slice()
                .filter(new Criterion.Not(
                        new Criterion.Or(List.of(new Criterion.Comparison(Criterion.Operator.IN, "a", values)))))
                .build();
        Encoder out = new Encoder();
        RequestCodec.encode(RequestCodec.of(request), out);

        assertThat(GetData.of((Map<?, ?>) RequestCodec.decode(new Decoder("test", out.bytes()))))
                .isEqualTo(request);
    }

    /** Eight changes, a minute apart, with a snapshot after the first. */
    private void live() {
        ledgers.add(Ledger.EMPTY);
        clock.set(START.plusSeconds(60));
        try (Database db = site.open(clock)) {
            Batches.append(db, "trade", List.of(Ledger.trade(700, 3)));
            db.snapshot(Story.SNAPSHOT);
            note(db);
            append(db, 701, 702);
            Batches.load(db, "trade", List.of(Ledger.trade(400, 3), Ledger.trade(401, 3)), LoadMode.MERGE);
            note(db);
            append(db, 703);
            db.delete(Query.from("trade").where(Filter.in("serial", List.of(401, 701))));
            note(db);
            db.delete(Query.from("trade").where(Filter.equal("serial", 0)));
            note(db);
            Batches.load(db, "trade", List.of(Ledger.trade(704, 3)), LoadMode.OVERWRITE);
            note(db);
            append(db, 705);
            db.endOfDay();
            note(db);
        }
    }

    private void append(Database db, long... numbers) {
        try (VectorSchemaRoot batch = Batches.of(
                db.schema("trade"),
                LongStream.of(numbers)
                        .mapToObj(number -> Ledger.trade(number, 3))
                        .toList())) {
            db.append("trade", batch, Ledger.SOURCE, numbers[0]);
        }
        note(db);
    }

    private void note(Database db) {
        ledgers.add(Ledger.of(db));
        clock.set(START.plusSeconds(60L * ledgers.size()));
    }

    private Path archived(String ending) {
        return disk.leaves(Site.ARCHIVE).stream()
                .filter(path -> path.toString().matches(".*" + ending))
                .findFirst()
                .orElseThrow();
    }

    static void down(String operation, Path path) {
        if (path.startsWith(Site.ARCHIVE)) {
            throw WatchedDisk.noSpace(operation, path);
        }
    }
}
