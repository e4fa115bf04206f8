package dev.varve;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.ObjectAccessReader;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.StoredBackup;
import dev.varve.change.Feeding;
import dev.varve.change.Lending;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Audit;
import dev.varve.engine.Core;
import dev.varve.engine.Engine;
import dev.varve.engine.Internals;
import dev.varve.engine.InventoryReader;
import dev.varve.engine.KdbImport;
import dev.varve.engine.Offline;
import dev.varve.engine.Reader;
import dev.varve.engine.Rebuild;
import dev.varve.engine.Restore;
import dev.varve.engine.Writer;
import dev.varve.event.Events;
import dev.varve.journal.Origin;
import dev.varve.memory.MemoryLimit;
import dev.varve.memory.Native;
import dev.varve.pipeline.Scope;
import dev.varve.pipeline.Sorting;
import dev.varve.policy.Store;
import dev.varve.query.Answer;
import dev.varve.query.AnswerReader;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.EngineSettings;
import dev.varve.spec.ObjectAccess;
import dev.varve.store.ObjectClients;
import dev.varve.store.Snapshot;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An open database. Thread-safe. Every failure is a {@link VarveException}.
 *
 * <pre>{@code
 * try (Database db = Database.open(Path.of("assembly.yaml"))) {
 *     db.append("trade", batch);
 *     try (ArrowReader rows = db.query(Query.from("trade").between(start, end))) { ... }
 * }
 * }</pre>
 *
 * <p>The JVM needs Arrow's {@code --add-opens=java.base/java.nio=ALL-UNNAMED}.
 */
public final class Database implements AutoCloseable {
    static {
        Internals.register(Database.class, database -> database.core);
    }

    private final ObjectClients clients;
    private final Core core;

    /** {@code assembly} is null for an inventory. */
    private Database(
            Disk disk, @Nullable AssemblySpec assembly, Clock clock, ObjectClients clients, Supplier<Engine> opening) {
        this.clients = clients;
        MemoryLimit limit = new MemoryLimit(
                assembly == null
                        ? EngineSettings.DEFAULT_SORT_LIMIT
                        : assembly.settings().sortLimitBytes());
        try {
            Failures.run(Native::requireAccess);
            this.core = Failures.call(() -> Core.of(opening.get(), assembly, new Sorting.Means(disk, limit), clock));
        } catch (RuntimeException e) {
            clients.close();
            throw e;
        }
    }

    public static Database open(Path assemblyFile) {
        return open(Assembly.read(assemblyFile));
    }

    public static Database open(Assembly assembly) {
        return open(assembly, Clock.systemUTC());
    }

    /**
     * Opens a database as its only writer, making it if it is not there and recovering it if it was not closed.
     *
     * @param clock gives arrival times and the ages of dates, and drives the {@linkplain #startSchedule schedule}
     */
    public static Database open(Assembly assembly, Clock clock) {
        return open(assembly, clock, event -> {});
    }

    /**
     * As {@link #open(Assembly, Clock)}, with a listener of long operations, recovery included. It is called on their
     * own threads, so it must be quick and thread-safe, and must not call the database.
     */
    public static Database open(Assembly assembly, Clock clock, Consumer<Event> listener) {
        AssemblySpec spec = assembly.spec();
        Disk disk = new LocalDisk();
        return open(
                spec,
                new Events(clock, step -> listener.accept(new Event(step))),
                disk,
                new ObjectClients(spec.objectAccess(), disk));
    }

    static Database open(AssemblySpec assembly, Clock clock, Disk disk) {
        return open(assembly, clock, disk, new ObjectClients(assembly.objectAccess(), disk));
    }

    static Database open(AssemblySpec assembly, Clock clock, Disk disk, ObjectClients clients) {
        return open(assembly, new Events(clock, step -> {}), disk, clients);
    }

    private static Database open(AssemblySpec assembly, Events events, Disk disk, ObjectClients clients) {
        return new Database(disk, assembly, events.clock(), clients, () -> new Writer(assembly, disk, clients, events));
    }

    public static Database openReadOnly(Path assemblyFile) {
        return openReadOnly(Assembly.read(assemblyFile));
    }

    /**
     * Opens a database beside its writer, which may be in another process. Each query sees every row acknowledged by
     * then.
     *
     * <p>If there is no catalog and {@code KX_OBJSTR_INVENTORY_FILE} is set, it {@linkplain #openInventory opens that}.
     */
    public static Database openReadOnly(Assembly assembly) {
        return openReadOnly(assembly.spec(), new LocalDisk());
    }

    static Database openReadOnly(AssemblySpec spec, Disk disk) {
        ObjectClients clients = new ObjectClients(spec.objectAccess(), disk);
        Clock clock = Clock.systemUTC();
        Optional<Store.Remote> inventory = Failures.call(() -> inventoryInPlaceOfCatalog(spec, disk));
        return new Database(
                disk,
                inventory.isPresent() ? null : spec,
                clock,
                clients,
                () -> inventory
                        .<Engine>map(location -> new InventoryReader(location, clients, clock))
                        .orElseGet(() -> new Reader(spec, disk, clients, clock)));
    }

    /**
     * Opens one object tier, read-only, from its inventory and its bucket alone. It has the partitioned tables, with
     * the dates that are in that tier, and follows the inventory as the writer replaces it.
     *
     * @param location such as {@code s3://bucket/db/inventory/inventory.tgz}, or a path
     * @param environment credentials, endpoints and the cache, by the names of their variables; usually
     *     {@code System.getenv()}
     */
    public static Database openInventory(String location, Map<String, String> environment) {
        return openInventory(location, environment, Clock.systemUTC());
    }

    static Database openInventory(String location, Map<String, String> environment, Clock clock) {
        ObjectAccess access = Failures.call(() -> ObjectAccessReader.ofInventory(location, environment));
        Disk disk = new LocalDisk();
        ObjectClients clients = new ObjectClients(access, disk);
        return new Database(
                disk,
                null,
                clock,
                clients,
                () -> new InventoryReader(requireNonNull(access.inventory()), clients, clock));
    }

    /**
     * Replaces a lost catalog by one of the dates in the object tiers, from their inventories. Rows that were anywhere
     * else are not recovered: their files are set aside, and the log says where.
     */
    public static void rebuild(Assembly assembly) {
        Failures.run(
                () -> Offline.run(assembly.spec(), (disk, clients) -> Rebuild.run(assembly.spec(), disk, clients)));
    }

    /**
     * Reads every stored byte of a database, in all tiers, and checks it against its checksum. This takes no lock, and
     * works on a database too damaged to open.
     */
    public static Verification verify(Assembly assembly) {
        AssemblySpec spec = assembly.spec();
        return new Verification(Failures.call(() -> Offline.call(
                spec,
                (disk, clients) -> inventoryInPlaceOfCatalog(spec, disk)
                        .map(inventory -> Audit.ofInventory(inventory, clients))
                        .orElseGet(() -> Audit.of(spec, disk, clients)))));
    }

    /**
     * Makes the assembly's database from a {@linkplain #snapshot snapshot}, after checking its files. There must be no
     * catalog. Tiers match by name, and whatever the database had left in their folders is set aside.
     */
    public static void restore(Assembly assembly, Path snapshot, RestoreMode mode) {
        Restore.Sharing sharing = mode == RestoreMode.TAKE_OVER ? Restore.Sharing.TAKE_OVER : Restore.Sharing.READ;
        Failures.run(() -> Offline.run(
                assembly.spec(), (disk, clients) -> Restore.run(assembly.spec(), disk, clients, snapshot, sharing)));
    }

    /** The Arrow schema of a table's batches and of its rows in a result. */
    public Schema schema(String table) {
        return reading(snapshot -> snapshot.tables().readable(table).arrowSchema());
    }

    /**
     * Stores a batch, all or nothing. It is durable and visible on return, and the batch may then be used again.
     * Columns match by name.
     *
     * @throws RejectedBatchException if it does not fit the table
     */
    public void append(String table, VectorSchemaRoot batch) {
        append(table, batch, new DictionaryProvider.MapDictionaryProvider());
    }

    /** As {@link #append(String, VectorSchemaRoot)}, for a batch with dictionary-encoded columns. */
    public void append(String table, VectorSchemaRoot batch, DictionaryProvider dictionaries) {
        writing(writer -> writer.append(writer.table(table), batch, dictionaries, null));
    }

    /**
     * As {@link #append(String, VectorSchemaRoot)}, for a source that may deliver a batch again. The position is stored
     * with the rows, and must rise from each of the source's batches to the next.
     *
     * @return false if the source had reached this position already, in which case nothing is stored
     */
    public boolean append(String table, VectorSchemaRoot batch, String source, long position) {
        return writing(writer -> writer.append(
                writer.table(table),
                batch,
                new DictionaryProvider.MapDictionaryProvider(),
                new Origin(source, position)));
    }

    /**
     * Stores all that is left in a reader as one batch, of 1 GiB at most. The reader is not closed.
     *
     * @return the number of rows
     */
    public long append(String table, ArrowReader rows) {
        return writing(writer -> writer.append(writer.table(table), rows));
    }

    /** Starts appending rows without Arrow. */
    public RowWriter writer(String table) {
        return writing(writer -> new RowWriter(writer, writer.table(table)));
    }

    /**
     * Stores all that is left in a reader straight in its date partitions, in one commit and in bounded memory. The
     * reader is not closed.
     *
     * @return the number of rows
     * @throws RejectedBatchException if any row does not fit the table
     */
    public long load(String table, ArrowReader rows, LoadMode mode) {
        return writing(writer -> writer.loads().load(writer.table(table), rows, Load.Mode.valueOf(mode.name()), null))
                .orElseThrow();
    }

    /**
     * As {@link #load(String, ArrowReader, LoadMode)}, for a job that may be tried again. The id is committed with the
     * rows, and the last 10,000 are remembered.
     *
     * @return empty if the table has had a load with this id, in which case nothing is stored
     */
    public OptionalLong load(String table, ArrowReader rows, LoadMode mode, String id) {
        return writing(writer -> writer.loads()
                .load(
                        writer.table(table),
                        rows,
                        Load.Mode.valueOf(mode.name()),
                        new LoadId(writer.table(table).id(), id)));
    }

    /**
     * Loads the tables of a kdb+ database or tickerplant log that the assembly has, each in one commit. All of it is
     * checked before any is stored, and it is never changed.
     *
     * @param source a database, a splayed or flat table, a log, or a folder of logs
     * @return the number of rows for each table
     */
    public Map<String, Long> importKdb(Path source, KdbOptions options) {
        return writing(writer -> new KdbImport(writer, new LocalDisk(), options.encoding, options.date)
                .run(source.toAbsolutePath().normalize(), Load.Mode.valueOf(options.mode.name()), null));
    }

    /**
     * Deletes, in every tier and in one commit, the rows that a query of only times and filters gives. With neither,
     * that is all of the table. Rows that are appended meanwhile stay or go as if the delete had happened at one
     * instant.
     *
     * @return the number of rows
     */
    public long delete(Query rows) {
        return Failures.call(() -> core.delete(rows.request()));
    }

    /** Writes the stream tier down as the next ordinal partition. Appends and queries go on meanwhile. */
    public void endOfInterval() {
        Failures.run(() -> core.writer().endOfInterval());
    }

    /** Ends the interval, and moves all ordinal partitions to their dates. Appends and queries go on meanwhile. */
    public void endOfDay() {
        Failures.run(() -> core.writer().endOfDay());
    }

    /**
     * Moves dates to the tiers that {@code retain} asks for, deletes those whose grace has passed, and brings the
     * object tiers' inventories up to date. Appends and queries go on meanwhile. If some steps fail, it takes the
     * others and then throws; their rows stay where they were.
     *
     * @return the steps taken, and the dates that await deletion
     */
    public List<Move> migrate() {
        return writing(Writer::migrate).stream().map(Move::new).toList();
    }

    /** What {@link #migrate} would do now, but for moves that follow from what dates take once they are compressed. */
    public List<Move> planMigration() {
        return Failures.call(core.engine()::planMigration).stream()
                .map(Move::new)
                .toList();
    }

    /**
     * Ends intervals and days on the assembly's schedule until closed, starting with a day's end that was missed. It
     * migrates now and after each day's end. It also starts the stream processors, which otherwise wait until their
     * tables are wanted.
     */
    public void startSchedule() {
        Failures.run(() -> {
            core.writer().startSchedule();
            core.derivations().start();
        });
    }

    /**
     * Starts a query over every row acknowledged so far. Close the reader, or read it to its end.
     *
     * <p>The vectors may lie in read-only mappings of column files. <b>Never write to them</b>, which would crash the
     * JVM; copy them first.
     */
    public ArrowReader query(Query query) {
        return query(query, Results.ALLOCATOR);
    }

    /** As {@link #query(Query)}, with vectors that can be transferred to others under this allocator's root. */
    public ArrowReader query(Query query, BufferAllocator allocator) {
        return new AnswerReader(answer(query), Failures::translate, allocator);
    }

    /** Starts a query whose rows are read without Arrow. */
    public RowCursor cursor(Query query) {
        return new RowCursor(answer(query));
    }

    /**
     * Copies every row acknowledged so far into a folder that is new or empty, for {@link #restore}. All other work
     * goes on meanwhile. Local files become hard links where they can. Objects are not copied, but kept until the
     * snapshot is dropped.
     */
    public void snapshot(Path folder) {
        Failures.run(() -> core.writer().backUp(folder.toAbsolutePath().normalize()));
    }

    /** Deletes a snapshot's folder, if it is still there, and lets go of its objects. */
    public void dropSnapshot(Path folder) {
        Failures.run(() -> core.writer().dropBackup(folder.toAbsolutePath().normalize()));
    }

    /** Where the snapshots that have not been dropped were taken, oldest first. */
    public List<Path> snapshots() {
        return reading(view -> view.version().backups().values().stream()
                .sorted(Comparator.comparingLong(StoredBackup::version))
                .map(backup -> Path.of(backup.location()))
                .toList());
    }

    /**
     * Calls a listener with each change to a table from now on, in order and once it is durable, on a thread of its
     * own. For a derived table the first call has its present rows. A listener that throws, or falls 64 MiB or 65,536
     * changes behind, is {@linkplain Update.Kind#DROPPED dropped}. This needs the database's writer.
     *
     * @param symbols the only ones to be told of, or none for all rows
     */
    public Subscription subscribe(String table, Collection<String> symbols, Consumer<Update> listener) {
        Feeding feeding = Failures.call(() -> core.subscribe(table, symbols));
        feeding.tell(news -> {
            try (Lending lending = new Lending()) {
                listener.accept(new Update(news, lending));
            }
        });
        return feeding::close;
    }

    public Parameters parameters() {
        return new Parameters(core.parameters());
    }

    public Status status() {
        return reading(Status::new);
    }

    /** Waits for changes under way, and releases the writer's lock. */
    @Override
    public void close() {
        try (clients) {
            Failures.run(core::close);
        }
    }

    private static Optional<Store.Remote> inventoryInPlaceOfCatalog(AssemblySpec spec, Disk disk) {
        return Optional.ofNullable(spec.objectAccess().inventory())
                .filter(inventory -> !Catalog.exists(disk, spec.catalogFolder()));
    }

    private Answer answer(Query query) {
        return Failures.call(() -> core.answer(query.request(), Scope.WHOLE));
    }

    private <T> T reading(Function<Snapshot, T> action) {
        return Failures.call(() -> core.reading(action));
    }

    private <T> T writing(Function<Writer, T> action) {
        return Failures.call(() -> action.apply(core.writer()));
    }

    /** It only accounts for borrowed memory, and is never closed, so that a result can outlive its database. */
    private static final class Results {
        static final BufferAllocator ALLOCATOR = new RootAllocator();
    }
}
