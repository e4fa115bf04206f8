package dev.varve;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.SimulatedNode.Fate;
import dev.varve.archive.Moment;
import dev.varve.catalog.CatalogFollower;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.engine.Internals;
import dev.varve.journal.JournalFiles;
import dev.varve.servers.SetClock;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Holds what a crash has left against what was promised. */
record Autopsy(Story.Promise promise, Random random, List<Fate> fates) {
    private static final long EXTRA = 799;
    private static final List<Fate> FATES = List.of(Fate.MIXED, Fate.MIXED, Fate.MIXED, Fate.DROPPED, Fate.HOLLOW);

    Autopsy(Story.Promise promise, Random random) {
        this(promise, random, FATES);
    }

    /**
     * It opens unattended, holds what it must, takes a write that lasts, is intact, and has nothing that it should not.
     */
    void checkPrimary(SimulatedDisk disk) {
        Site site = promise.site().on(disk);
        Ledger after;
        try (Database db = site.open()) {
            Ledger found = Ledger.of(db);
            assertThat(found).isIn(promise.primary());
            SimulatedDisk recovered = disk.copy();
            Batches.append(
                    db,
                    "trade",
                    List.of(Ledger.trade(EXTRA, db.schema("trade").getFields().size())));
            after = found.plus(EXTRA);
            boolean lasts = site.sync().equals("fsync");
            assertThat(site.on(powerLoss(lasts ? disk : recovered)).ledger())
                    .as("after a second crash")
                    .isEqualTo(lasts ? after : found);
            db.endOfInterval();
        }
        assertThat(site.problems()).isEmpty();
        assertThat(site.on(powerLoss(disk)).problems()).as("after closing").isEmpty();
        if (promise.restorable()) {
            Site elsewhere = site.on(powerLoss(disk)).in(Path.of("/restored"));
            elsewhere.disk().lose(Site.PRIMARY);
            elsewhere.restore(Story.SNAPSHOT, Moment.END);
            assertThat(elsewhere.ledger())
                    .as(
                            "from the snapshot and %s",
                            elsewhere.disk().leaves(Site.ARCHIVE).stream()
                                    .map(Path::getFileName)
                                    .toList())
                    .isEqualTo(after);
        }
        requireNoLeak(site);
    }

    /** It can be promoted with a prefix of the changes, or else catch up. */
    void checkReplica(SimulatedDisk disk) {
        if (!promise.replica().isEmpty()) {
            Site promoted = promise.site().on(disk.copy()).in(Site.REPLICA);
            promoted.disk().lose(Site.PRIMARY);
            promoted.promote();
            assertThat(promoted.ledger()).as("promoted").isIn(promise.replica());
        }
        Site replica = promise.site().on(disk).in(Site.REPLICA);
        Ledger primary;
        try (Database db = promise.site().on(disk).open()) {
            primary = Ledger.of(db);
            replica.asReplicaOf(db, Site::catchUp);
        }
        Site caughtUp = replica.on(powerLoss(disk));
        caughtUp.disk().lose(Site.PRIMARY);
        caughtUp.promote();
        assertThat(caughtUp.ledger()).as("caught up").isEqualTo(primary);
        assertThat(caughtUp.problems()).isEmpty();
        assertThat(leaks(caughtUp))
                .filteredOn(path -> path.startsWith(Site.REPLICA))
                .isEmpty();
    }

    SimulatedDisk powerLoss(SimulatedDisk disk) {
        return disk.afterPowerLoss(fates.get(random.nextInt(fates.size())), random);
    }

    /** Objects are kept for snapshots, and for a while after the inventory has let go of them. */
    private static void requireNoLeak(Site site) {
        SetClock clock = new SetClock(site.now());
        try (Database db = site.open(clock)) {
            db.snapshots().forEach(db::dropSnapshot);
            db.migrate();
            clock.set(site.now().plus(Duration.ofDays(10)));
            Internals.ofDatabase(db).writer().tidy();
        }
        assertThat(leaks(site))
                .filteredOn(path -> !path.startsWith(Site.REPLICA) && !path.startsWith(Story.STAGING))
                .as("leaks")
                .isEmpty();
        assertThat(site.disk().openHandles()).as("open files").isZero();
    }

    /** The one draft of a bucket's stamp is no leak, since the next change of that uses it again. */
    private static List<Path> leaks(Site site) {
        Version version;
        try (CatalogFollower catalog =
                new CatalogFollower(site.disk(), site.spec().catalogFolder(), Duration.ofHours(1), Clock.systemUTC())) {
            version = catalog.refresh();
        }
        Set<Path> segments = version.segments()
                .map(segment -> Path.of(
                        version.stores().get(segment.place().store()).location().replace("file://", ""),
                        segment.place().path()))
                .collect(toSet());
        JournalFiles journal = new JournalFiles(site.disk(), site.spec().journalFolder());
        Predicate<String> usual = Pattern.compile(
                        ".*/(catalog\\.log|writer\\.lock|readers|varve\\.(stamp|version)|inventory\\.tgz|\\.varve~(lock|\\p{XDigit}+-)|hdb/cache.*)|/archive/[^.]*\\.(journal|change|void)|(/far)?/backups|/far|/bucket|/archive")
                .asMatchPredicate();
        return site.disk().leaves(Path.of("/")).stream()
                .filter(path -> !segments.contains(path)
                        && !segments.contains(path.getParent())
                        && !usual.test(path.toString()))
                .filter(path -> journal.list().stream()
                        .noneMatch(start ->
                                start > version.counter(Counter.CHECKPOINT) && path.equals(journal.startingAt(start))))
                .toList();
    }
}
