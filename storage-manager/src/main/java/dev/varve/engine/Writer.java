package dev.varve.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.archive.Archiver;
import dev.varve.archive.Intent;
import dev.varve.archive.Recording;
import dev.varve.arrow.Conversions;
import dev.varve.backup.Backups;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Standing;
import dev.varve.catalog.Version;
import dev.varve.change.Delta;
import dev.varve.disk.Disk;
import dev.varve.event.Events;
import dev.varve.event.Happening;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.ingest.Gathered;
import dev.varve.ingest.Sequencer;
import dev.varve.ingest.TableBatch;
import dev.varve.ingest.Validator;
import dev.varve.journal.Journal;
import dev.varve.journal.Origin;
import dev.varve.memory.Arena;
import dev.varve.migration.Inventories;
import dev.varve.migration.Migration;
import dev.varve.migration.Outlook;
import dev.varve.parameter.ParameterStore;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Sorting;
import dev.varve.policy.Schedule;
import dev.varve.policy.Step;
import dev.varve.policy.StoragePolicy;
import dev.varve.query.Planner;
import dev.varve.replica.Feed;
import dev.varve.request.Request;
import dev.varve.request.RequestCodec;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.segment.SegmentCache;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.EngineSettings;
import dev.varve.store.DateTiers;
import dev.varve.store.Epoch;
import dev.varve.store.ObjectClients;
import dev.varve.store.Setting;
import dev.varve.store.Snapshot;
import dev.varve.store.Stores;
import dev.varve.stream.Generation;
import dev.varve.stream.StreamTier;
import dev.varve.vector.Vec;
import dev.varve.work.Workers;
import dev.varve.writedown.History;
import dev.varve.writedown.Intervals;
import dev.varve.writedown.Load;
import dev.varve.writedown.StreamBudget;
import dev.varve.writedown.Yard;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/** A database as its one writer holds it. Opening it recovers from whatever ended the last writer. */
public final class Writer implements Engine, Scheduler.Work {
    /** Closing waits this long for the start-up work on the object tiers, which the next writer would do anyway. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final AssemblySpec assembly;
    private final Catalog catalog;
    private final Clock clock;
    private final Events events;
    private final Setting setting;
    private final StreamTier stream;
    private final Journal journal;
    private final Yard yard;
    private final Sequencer sequencer;
    private final Intervals intervals;
    private final History history;
    private final Tuning tuning;
    private final Supplier<Outlook> outlook;
    private final Migration migration;
    private final Inventories inventories;
    private final Backups backups;
    private final Archiver archiver;
    private final Feed feed;
    private final Salvage salvage;
    private final StreamBudget budget;
    private final Validator validator;
    private final Scheduler scheduler;

    private final Parts foundations = new Parts();
    private final Parts parts = new Parts();

    private final Lifetime life = new Lifetime();

    public Writer(AssemblySpec assembly, Disk disk, ObjectClients clients, Events events) {
        this(assembly, disk, clients, events, Standing.PRIMARY);
    }

    Writer(AssemblySpec assembly, Disk disk, ObjectClients clients, Events events, Standing standing) {
        this.events = events;
        this.clock = events.clock();
        this.assembly = assembly;
        EngineSettings settings = assembly.settings();
        if (!Catalog.exists(disk, assembly.catalogFolder())) {
            new Stores(disk, assembly, clients).requireUnstampedOrCatalog();
        }
        try {
            catalog = Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC());
            foundations.push(catalog::close);
            Recovery.requireStanding(catalog.current(), standing);
            Recovery recovery = new Recovery(assembly, disk, clients, catalog, clock);
            stream = events.call(Happening.Kind.RECOVERY, "", recovery::replayed);
            foundations.push(stream::close);
            journal = recovery.resume();
            foundations.push(journal::close);
            foundations.push(parts::close);
            Stores stores = recovery.stores();
            setting = Setting.of(assembly, recovery.tables(), stores, new SegmentCache(SegmentCache.MOST_MAPPINGS));
            parts.push(setting.segments().cache()::close);
            yard = new Yard(disk, catalog, stores, setting.segments());
            parts.push(yard::close);
            sequencer = new Sequencer(journal, stream, () -> snapshot(Generation::staged), settings.sortLimit(), clock);
            parts.push(sequencer::close);
            feed = new Feed(assembly, disk, catalog, stores, sequencer);
            parts.push(feed::close);
            archiver = new Archiver(assembly, disk, clients, catalog, sequencer::undecided);
            parts.push(archiver::close);
            salvage = new Salvage(disk, stores);
            intervals = new Intervals(assembly, setting.tables(), sequencer, stream, archiver::trim, yard, events);
            intervals.resume();
            tuning = new Tuning(
                    assembly,
                    this::snapshot,
                    new Planner(new Sorting.Means(disk, settings.sortLimit())),
                    clock,
                    this::storeParameter,
                    this::migrateSoon);
            outlook = () -> Outlook.of(assembly, policy(), stores, disk);
            history = new History(settings, setting.tables(), new DateTiers(this::policy, stores), intervals, yard);
            migration = new Migration(outlook, setting.tables(), catalog, history, clock);
            inventories = new Inventories(assembly, setting.tables(), stores, catalog, yard, clock);
            backups = new Backups(disk, catalog, stores);
            budget = new StreamBudget(stream, intervals::end, settings.streamBudgetBytes());
            validator = new Validator(settings.enforceSchema() ? Conversions.NONE : Conversions.LOSSLESS, clock);
            scheduler = new Scheduler(() -> policy().schedule(), clock, this);
            tuning.refresh();
            if (settings.journalArchive() != null && recovery.changesTables()) {
                sequencer.announce(setting.tables().all());
            }
            archiver.trim();
            yard.sweep();
            CompletableFuture<?> starting = Workers.inBackground(inventories::start);
            parts.push(() -> Workers.awaitAtMost(PATIENCE, starting));
            if (settings.initialImport() && catalog.current().counter(Counter.IMPORTED) == 0) {
                importOnce(disk);
            }
        } catch (RuntimeException e) {
            try (foundations) {
                throw e;
            }
        }
    }

    public Tables tables() {
        return setting.tables();
    }

    /** The assembly's, as the parameters have changed it. */
    public StoragePolicy policy() {
        return tuning.policy();
    }

    ParameterStore parameters() {
        return tuning.parameters();
    }

    public Table table(String name) {
        return setting.tables().named(name);
    }

    @Override
    public Snapshot snapshot() {
        return snapshot(Generation::published);
    }

    /** False if the origin's source had reached that position already. */
    public boolean append(
            Table table, VectorSchemaRoot batch, DictionaryProvider dictionaries, @Nullable Origin origin) {
        try (Arena arena = new Arena()) {
            return append(
                    List.of(new TableBatch(table, validator.read(table, batch, dictionaries, arena))),
                    origin == null ? Map.of() : Map.of(origin.source(), origin.position()),
                    origin);
        }
    }

    /** Appends all of a reader's rows as one batch, and returns their number. */
    public long append(Table table, ArrowReader reader) {
        try (Gathered all = gather()) {
            long rows = all.add(table, reader);
            append(all.batches(), Map.of(), null);
            return rows;
        }
    }

    /** Starts a change of several tables. */
    public Gathered gather() {
        return new Gathered(validator);
    }

    /** See {@link Sequencer#append}. It waits while the stream tier is full. */
    public boolean append(List<TableBatch> batches, Map<String, Long> positions, @Nullable Origin origin) {
        return life.call(() -> {
            budget.awaitRoom();
            boolean stored = sequencer.append(batches, positions, origin);
            budget.review();
            return stored;
        });
    }

    /** Why nothing can be written until the database is opened again, if so. */
    public Optional<Fault> breakage() {
        return sequencer.breakage().or(catalog::breakage);
    }

    public Feed feed() {
        return feed;
    }

    Validator validator() {
        return validator;
    }

    public Sequencer sequencer() {
        return sequencer;
    }

    /** Appends a block whose values have been checked one by one. */
    public void append(Table table, Vec[] block) {
        try (Arena arena = new Arena()) {
            append(
                    List.of(new TableBatch(table, validator.complete(table, List.<Vec[]>of(block), arena))),
                    Map.of(),
                    null);
        }
    }

    public Loads loads() {
        return new Loads(this, assembly.settings(), catalog, history, archiver);
    }

    /** The selector is that of the request. */
    public long delete(Request request, Selector selector) {
        return operate(Happening.Kind.DELETE, request.table(), () -> {
            try (Recording recording =
                    archiver.record(new Intent.Deleting(request.table(), RequestCodec.of(request)))) {
                return changeHistory(() -> history.delete(selector, recording));
            }
        });
    }

    /** Checks every segment, and takes out those that are damaged. */
    public List<Salvage.Loss> setAsideDamage() {
        return life.call(() -> changeHistory(() -> {
            try (Snapshot snapshot = snapshot()) {
                List<Salvage.Loss> losses = salvage.run(snapshot, history);
                sequencer.tell(losses.isEmpty() ? List.of() : tables().all(), Delta.Kind.RESET);
                return losses;
            }
        }));
    }

    @Override
    public void endOfInterval() {
        feed.expire();
        life.run(intervals::end);
    }

    public void endOfDay() {
        endOfDay(Schedule.dateOfDay(lastEndOfDay(), clock.instant()));
    }

    @Override
    public void endOfDay(LocalDate date) {
        changeDays(() -> {
            try {
                history.endDay(date, clock);
            } catch (RuntimeException | OutOfMemoryError e) {
                scheduler.finishDayLater();
                throw e;
            }
        });
    }

    /** Ends the day as it was ended before, and leaves it to be finished. */
    void replayEndOfDay(Instant time) {
        life.run(() -> intervals.endDay(Schedule.dateOfDay(lastEndOfDay(), time), time));
    }

    @Override
    public void finishDay() {
        changeDays(history::finishDay);
    }

    @Override
    public boolean isDayUnfinished() {
        return catalog.current().counter(Counter.DAY_UNFINISHED) != 0;
    }

    @Override
    public int daysEnded() {
        return sequencer.days();
    }

    /** Fails after it has done all that it could. */
    @Override
    public List<Outlook.Explained> migrate() {
        return operate(Happening.Kind.MIGRATION, "", () -> {
            Attempts attempts = new Attempts();
            List<Outlook.Explained> taken = migration.run(attempts);
            if (taken.stream().anyMatch(done -> done.step().kind() == Step.Kind.DELETE)) {
                sequencer.tell(
                        tables().all().stream().filter(Table::partitioned).toList(), Delta.Kind.RESET);
            }
            inventories.update(attempts);
            attempts.throwIfAny();
            return taken;
        });
    }

    @Override
    public List<Outlook.Explained> planMigration() {
        return life.call(() -> outlook.get().explain(catalog.current(), clock.instant()));
    }

    @Override
    public void tidy() {
        life.run(inventories::catchUp);
    }

    @Override
    public Instant lastEndOfDay() {
        Instant last = Instant.ofEpochMilli(catalog.current().counter(Counter.LAST_END_OF_DAY));
        // One far in the future was made by a wrong clock, and says nothing about what has been missed.
        return last.isAfter(clock.instant().plus(Duration.ofDays(1)))
                ? clock.instant().minus(Duration.ofDays(1))
                : last;
    }

    public void backUp(Path folder) {
        life.run(() -> events.run(Happening.Kind.SNAPSHOT, () -> {
            intervals.end();
            backups.take(folder);
            yard.sweepSoon();
        }));
    }

    public void dropBackup(Path folder) {
        life.run(() -> backups.drop(folder));
    }

    /** Has the schedule end the day without waiting for the snap. Its rows go to their dates after the call. */
    public void endDaySoon(LocalDate date) {
        scheduler.endDaySoon(date);
    }

    /** For a bus that says when its days end. The snap then ends only one that the bus has let run on. */
    public void leaveDaysToBus() {
        scheduler.leaveDaysToBus();
    }

    public void startSchedule() {
        life.run(scheduler::start);
    }

    /**
     * Waits for changes under way, and cuts a migration short. Without a journal, the stream tier is written down
     * first.
     */
    @Override
    public void close() {
        scheduler.close();
        migration.stop();
        life.end(() -> {
            try (foundations) {
                finish();
            }
        });
    }

    /** One that is cut short goes on at the next start, with the tables that it has not stored. */
    private void importOnce(Disk disk) {
        new KdbImport(this, disk, UTF_8, null)
                .run(assembly.catalogFolder().resolveSibling("data"), Load.Mode.MERGE, "initialImport");
        catalog.commit(List.of(new Change.SetCounter(Counter.IMPORTED, 1)));
    }

    /** It is durable on return, whatever the assembly asks of the journal. */
    private void storeParameter(Vec[] row) {
        append(Tables.PARAMETERS, row);
        life.run(journal.keepsEntries() ? sequencer::makeDurable : intervals::end);
    }

    private void changeDays(Runnable change) {
        operate(
                Happening.Kind.EOD,
                "",
                () -> changeHistory(() -> {
                    change.run();
                    return true;
                }));
    }

    private void migrateSoon() {
        scheduler.migrateSoon();
    }

    private void finish() {
        budget.awaitIdle();
        if (!journal.keepsEntries()) {
            intervals.end();
        }
        long sealed = sequencer.seal();
        // These may still commit, and the end of the epoch must be the last commit.
        parts.close();
        Epoch.end(catalog, sealed);
    }

    private Snapshot snapshot(Function<Generation, Generation.Contents> contents) {
        List<Generation> generations = stream.retainAll();
        return new Snapshot(setting, generations, contents, catalog.pin(), yard::sweepSoon);
    }

    <T> T changeHistory(Supplier<T> change) {
        Version before = catalog.current();
        try {
            return change.get();
        } finally {
            inventories.updateChangedSince(before);
        }
    }

    <T> T operate(Happening.Kind kind, String table, Supplier<T> change) {
        return life.call(() -> events.call(kind, table, change));
    }
}
