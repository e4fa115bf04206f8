package dev.varve;

import static java.util.stream.Collectors.toSet;

import dev.varve.engine.Internals;
import dev.varve.servers.SetClock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.VectorSchemaRoot;

/** A database's life on a simulated disk, with every kind of change, and what it may hold at each instant. */
final class Story {
    static final Path SNAPSHOT = SimulatedDisk.FAR.resolve("backups/kept");
    private static final Path LINKED = Path.of("/backups/dropped");

    /**
     * What a crash must leave.
     *
     * @param primary all that the database may hold
     * @param replica the same for its replica; empty until that has been made
     * @param restorable whether the snapshot has been taken, and no date has expired since
     */
    record Promise(String step, Site site, Set<Ledger> primary, Set<Ledger> replica, boolean restorable) {}

    /** A step that is {@code settled} leaves all before it durable in every mode. */
    private record Step(String name, boolean settled, UnaryOperator<Ledger> effect, Runnable action) {}

    private final List<Step> steps = new ArrayList<>();
    /** What is left here is its job's to delete, and not the database's. */
    static final Path STAGING = Path.of("/staging");

    private final SetClock clock = new SetClock(Instant.parse("2026-01-07T12:00:00Z"));
    private Site site;
    private Database db;
    private int next;
    private int finished;
    private Set<Ledger> possible = Set.of(Ledger.EMPTY);
    private Set<Ledger> unsettled = possible;
    private Set<Ledger> replicated = Set.of();
    private boolean restorable;
    private volatile Promise promise;

    Story(SimulatedDisk disk, String sync) {
        site = new Site(disk, Site.PRIMARY, sync, false, clock.instant());
        step("create", this::reopen);
        append(100, 101, 102, 103, 104, 105, 106, 107, 108, 400, 401, 700);
        quote("a", 1);
        steps.add(new Step(
                "append", false, ledger -> ledger, () -> Batches.append(db, "scrap", List.of(Batches.row(1L)))));
        step("end of interval", () -> db.endOfInterval());
        append(402, 701);
        follow();
        step("end of day", () -> db.endOfDay());
        settle("migration", () -> db.migrate());
        step("snapshot", () -> {
            db.snapshot(SNAPSHOT);
            restorable = site.archives();
        });
        append(110, 702);
        quote("a", 2);
        load(LoadMode.MERGE, ledger -> ledger, 111, 403);
        ship(703);
        follow();
        append(704);
        follow();
        settle("restart", this::reopen);
        append(112);
        delete(ledger -> ledger.minus(number -> number == 101 || number == 401 || number == 704), 101, 401, 704);
        delete(ledger -> ledger, 999);
        step("snapshot", () -> db.snapshot(LINKED));
        load(LoadMode.OVERWRITE, ledger -> ledger.minus(number -> number / 100 == 4), 404);
        append(705);
        step("schema change", this::reopen);
        append(706, 1000);
        quote("b", 3);
        follow();
        step("compaction", () -> db.endOfDay());
        settle("drop of a snapshot", () -> db.dropSnapshot(LINKED));
        settle("migration", () -> migrateAt("2026-01-10T12:00:00Z"));
        follow();
        append(1800);
        step("end of day", () -> db.endOfDay());
        settle("migration", () -> migrateAt("2026-01-18T12:00:00Z"));
        steps.add(new Step(
                "expiry",
                true,
                ledger -> ledger.minus(number -> number < 200),
                () -> migrateAt("2026-01-19T18:00:00Z")));
        append(1801);
        step("close", this::close);
        promise("nothing", possible);
    }

    Promise promise() {
        return promise;
    }

    boolean hasNext() {
        return next < steps.size();
    }

    /** Null while it is closed. */
    Database database() {
        return db;
    }

    void run() {
        while (hasNext()) {
            runNext();
        }
    }

    /** A step that fails may or may not have been made. */
    void runNext() {
        Step step = steps.get(next++);
        Set<Ledger> made = possible.stream().map(step.effect()).collect(toSet());
        // A date expires only if the steps that make it old were made.
        Set<Ledger> after = step.name().equals("expiry") && finished < next - 1 ? union(possible, made) : made;
        site = new Site(
                site.disk(),
                site.folder(),
                site.sync(),
                site.evolved() || step.name().equals("schema change"),
                clock.instant());
        restorable &= !step.name().equals("expiry");
        possible = union(possible, after);
        promise(step.name(), union(unsettled, possible));
        step.action().run();
        finished++;
        possible = after;
        promise("the end of " + step.name(), step.settled() || site.sync().equals("fsync") ? after : unsettled);
    }

    void reopen() {
        close();
        db = site.open(clock);
    }

    void close() {
        try (Database closing = db) {
            db = null;
        }
    }

    private void promise(String step, Set<Ledger> allowed) {
        unsettled = allowed;
        replicated = replicated.isEmpty() ? replicated : union(replicated, allowed);
        promise = new Promise(step, site, allowed, replicated, restorable);
    }

    private void step(String name, Runnable action) {
        steps.add(new Step(name, true, ledger -> ledger, action));
    }

    /** One that leaves the stream tier as it is. */
    private void settle(String name, Runnable action) {
        steps.add(new Step(name, false, ledger -> ledger, action));
    }

    private void append(long... numbers) {
        long position = steps.size();
        steps.add(new Step("append", false, ledger -> ledger.plus(numbers).at(position), () -> {
            try (VectorSchemaRoot batch = Batches.of(db.schema("trade"), rows(numbers))) {
                db.append("trade", batch, Ledger.SOURCE, position);
            }
        }));
    }

    private void quote(String key, long number) {
        steps.add(new Step(
                "append",
                false,
                ledger -> ledger.quoting(key, number),
                () -> Batches.append(db, "quote", List.of(Batches.row(key, number)))));
    }

    private void ship(int number) {
        Path job = STAGING.resolve("job");
        steps.add(new Step("shipment", true, ledger -> ledger.plus(number), () -> {
            Shipments.write(db, site.disk(), job, "trade", "arrow", List.of(List.of(Ledger.trade(number, 3))));
            Shipments.load(db, site.disk(), job);
        }));
    }

    private void load(LoadMode mode, UnaryOperator<Ledger> first, long... numbers) {
        steps.add(new Step(
                "load",
                true,
                ledger -> first.apply(ledger).plus(numbers),
                () -> Batches.load(db, "trade", rows(numbers), mode)));
    }

    private void delete(UnaryOperator<Ledger> effect, long... numbers) {
        steps.add(new Step(
                "delete",
                true,
                effect,
                () -> db.delete(Query.from("trade")
                        .where(Filter.in(
                                "serial", LongStream.of(numbers).boxed().toList())))));
    }

    private void follow() {
        settle(
                "replication",
                () -> site.in(Site.REPLICA).asReplicaOf(db, replica -> {
                    Site.catchUp(replica);
                    // A primary holds back all that follows a change whose commit is in doubt.
                    if (Internals.ofDatabase(db).writer().sequencer().undecided() == Long.MAX_VALUE) {
                        replicated = site.archives() ? possible : unsettled;
                    }
                    promise("replication", unsettled);
                }));
    }

    private void migrateAt(String time) {
        clock.set(Instant.parse(time));
        db.migrate();
    }

    private List<List<Object>> rows(long... numbers) {
        return LongStream.of(numbers)
                .mapToObj(number -> Ledger.trade(number, site.evolved() ? 4 : 3))
                .toList();
    }

    private static Set<Ledger> union(Set<Ledger> one, Set<Ledger> other) {
        return Stream.concat(one.stream(), other.stream()).collect(toSet());
    }
}
