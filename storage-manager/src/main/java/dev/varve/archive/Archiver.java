package dev.varve.archive;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.event.Operation;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.journal.JournalFiles;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import dev.varve.log.LogWriter;
import dev.varve.policy.Store;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes the journal's files as checkpoints pass them. With an archive, it first uploads each, on a thread of its own,
 * and one that cannot be uploaded stays. Thread-safe.
 */
public final class Archiver implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Archiver.class);
    private static final String DRAFT = ".draft";
    private static final String DAMAGED = ".damaged";

    /** Closing waits this long. What is left is the next writer's. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final JournalFiles files;
    private final Catalog catalog;
    private final @Nullable Archive archive;
    private final LongSupplier undecided;
    private final AtomicBoolean due = new AtomicBoolean();
    private CompletableFuture<?> running = CompletableFuture.completedFuture(true);
    private volatile boolean closed;

    /** Uploads of the files that start up to this position may have been begun before. */
    private long begun;

    /** {@code undecided} gives the position of a marker whose change is under way, or else the greatest long. */
    public Archiver(AssemblySpec assembly, Disk disk, ObjectClients clients, Catalog catalog, LongSupplier undecided) {
        this.undecided = undecided;
        Store.Remote location = assembly.settings().journalArchive();
        this.files = new JournalFiles(disk, assembly.journalFolder());
        this.catalog = catalog;
        this.begun = catalog.current().counter(Counter.CHECKPOINT);
        this.archive = location == null ? null : new Archive(location, clients, disk);
        disk.list(files.folder()).stream()
                .filter(name -> name.endsWith(DRAFT))
                .map(files.folder()::resolve)
                .forEach(disk::delete);
    }

    /** Reads the files that await their upload, and names those that are damaged. */
    public static void verify(JournalFiles files, Version version, Attempts attempts) {
        Stream.concat(
                        files.list().stream()
                                .filter(start -> start <= version.counter(Counter.CHECKPOINT))
                                .map(files::startingAt),
                        files.changes().stream().map(JournalFiles.Recorded::path))
                .forEach(path -> attempts.attempt(
                        () -> LogReader.open(files.disk(), path).ifPresent(Archiver::requireEnded)));
        files.disk().list(files.folder()).stream()
                .filter(name -> name.endsWith(DAMAGED))
                .forEach(name -> attempts.add(Fault.corrupt(
                        files.folder().resolve(name),
                        "it could not be archived; take a new snapshot, and then delete it")));
    }

    private static void requireEnded(LogReader log) {
        try (log) {
            boolean more = log.header(Envelope.JOURNAL).isPresent();
            while (more) {
                more = log.next() != null;
            }
            if (!log.ended()) {
                throw Fault.corrupt(log.name(), "it was closed with a mark, and has none at byte " + log.offset());
            }
        }
    }

    /** To be called before a load or a delete starts. */
    public Recording record(Intent intent) {
        return archive == null ? Recording.NONE : new Draft(intent);
    }

    /** A failure is logged, and the next call tries again. */
    public void trim() {
        if (archive == null) {
            logging(() -> {
                files.deleteThrough(catalog.current().counter(Counter.CHECKPOINT));
                files.deleteChanges(position -> true);
            });
        } else if (due.compareAndSet(false, true)) {
            synchronized (this) {
                running = running.handle((done, failure) -> true)
                        .thenCompose(done -> Workers.inBackground(() -> {
                            due.set(false);
                            logging(() -> uploadAll(archive));
                        }));
            }
        }
    }

    @Override
    public synchronized void close() {
        Workers.awaitAtMost(PATIENCE, running);
        closed = true;
    }

    private void uploadAll(Archive to) {
        long checkpoint = catalog.current().counter(Counter.CHECKPOINT);
        for (long start : files.list()) {
            if (start > checkpoint || closed) {
                break;
            }
            Optional<JournalFile.Scanned> scanned = scanOrSetAside(files.startingAt(start));
            if (scanned.isPresent() && !upload(scanned.get(), to)) {
                return;
            }
            files.disk().delete(files.startingAt(start));
        }
        long kept = files.list().stream().reduce(checkpoint + 1, Math::min);
        files.deleteChanges(position -> position < Math.min(kept, undecided.getAsLong()));
    }

    /** A damaged file would hold up all later ones, which a later snapshot can use. */
    private Optional<JournalFile.Scanned> scanOrSetAside(Path path) {
        try {
            return JournalFile.scan(files.disk(), path);
        } catch (Fault fault) {
            if (fault.kind() != Fault.Kind.CORRUPT) {
                throw fault;
            }
            files.disk().rename(path, path.resolveSibling(path.getFileName() + DAMAGED));
            LOG.error("{}; the archive will have a gap, so take a new snapshot", fault.getMessage());
            return Optional.empty();
        }
    }

    /** False if it has the marker of a change whose outcome is not known yet. */
    private boolean upload(JournalFile.Scanned scanned, Archive to) {
        JournalFile file = scanned.file();
        Map<String, @Nullable Path> objects = new LinkedHashMap<>();
        for (long marker : scanned.markers()) {
            if (marker >= undecided.getAsLong()) {
                return false;
            }
            long lastChange = catalog.current().counter(Counter.LAST_CHANGE);
            Optional<Path> record = files.recordOf(marker, lastChange);
            if (record.isPresent()) {
                objects.put(Archive.changeKey(file.timeline(), marker), record.get());
            } else if (files.isVoid(marker, lastChange)) {
                objects.put(Archive.voidKey(file.timeline(), marker), null);
            } else {
                LOG.warn("the load or delete at position {} has no record to archive; take a new snapshot", marker);
            }
        }
        objects.put(Archive.keyOf(file), files.startingAt(file.first()));
        if (file.first() <= begun) {
            objects.keySet().forEach(to::clear);
        }
        begun = Math.max(begun, file.first());
        objects.forEach(to::put);
        return true;
    }

    private void logging(Runnable step) {
        try {
            step.run();
        } catch (Fault fault) {
            Operation.warn(
                    LOG,
                    "old journal files stay, and could not be {} yet: {}",
                    archive == null ? "deleted" : "archived",
                    fault.getMessage());
        }
    }

    private final class Draft implements Recording {
        private final Path path = files.folder().resolve(UUID.randomUUID() + DRAFT);
        private final Intent intent;
        private @Nullable LogWriter log;

        Draft(Intent intent) {
            this.intent = intent;
        }

        @Override
        public boolean keepsRows() {
            return true;
        }

        @Override
        public void add(Table table, MemoryRows rows) {
            for (int block = 0; block < rows.blockCount(); block++) {
                MemoryRows one = MemoryRows.of(table.columns(), List.<Vec[]>of(rows.block(table.columns(), block)));
                log().append(Entry.payload(
                        0,
                        Instant.EPOCH,
                        Entry.body(Entry.Kind.LOAD, Map.of(), List.of(new Entry.Part(table.id(), table.name(), one)))));
            }
        }

        /**
         * The records of changes that failed must be gone before a later one is committed, or they would pass for
         * committed too.
         */
        @Override
        public void prepare(long position) {
            log().append(Entry.payload(position, Instant.EPOCH, Entry.body(Entry.Kind.LOAD, Map.of(), List.of())));
            log().end();
            long lastChange = catalog.current().counter(Counter.LAST_CHANGE);
            files.deleteChanges(failed -> failed > lastChange);
            files.disk().rename(path, files.changeAt(position, lastChange));
            files.disk().syncFolder(files.folder());
        }

        @Override
        public void close() {
            logging(() -> {
                Optional.ofNullable(log).ifPresent(LogWriter::close);
                files.disk().delete(path);
            });
        }

        private LogWriter log() {
            if (log == null) {
                log = LogWriter.create(
                        files.disk(),
                        path,
                        Envelope.JOURNAL,
                        LogHeader.fresh(catalog.current().timeline(), 0));
                log.append(List.of(intent.encode()));
            }
            return log;
        }
    }
}
