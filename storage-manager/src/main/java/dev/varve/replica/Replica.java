package dev.varve.replica;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.journal.Journal;
import dev.varve.journal.JournalFiles;
import dev.varve.journal.JournalReader;
import dev.varve.segment.LocalBody;
import dev.varve.segment.SegmentCache;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.JournalSync;
import dev.varve.store.Epoch;
import dev.varve.store.ObjectClients;
import dev.varve.store.Segments;
import dev.varve.store.Stores;
import dev.varve.writedown.Yard;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Keeps a database's folders as a copy of a primary's. At every instant they hold a prefix of its changes, and any
 * reader can open them. One thread copies the catalog with its segments and another the journal, so that a large
 * segment holds up no rows.
 */
public final class Replica implements AutoCloseable {
    private final AssemblySpec assembly;
    private final Disk disk;
    private final Primary primary;

    /** Its own {@link Counter#TIMELINE}, by which the primary knows it. */
    private long branch = UUID.randomUUID().getLeastSignificantBits();

    private final Catalog catalog;
    private final Stores stores;
    private final Yard yard;
    private final JournalFiles files;
    private final Journal journal;
    private volatile long position;
    private boolean closed;

    /** It needs the primary only if it has never had a version. */
    public Replica(AssemblySpec assembly, Disk disk, ObjectClients clients, Primary primary) throws IOException {
        this.assembly = assembly;
        this.disk = disk;
        this.primary = primary;
        this.files = new JournalFiles(disk, assembly.journalFolder());
        Optional<Version> seed = Optional.empty();
        while (seed.isEmpty() && !Catalog.exists(disk, assembly.catalogFolder())) {
            new Stores(disk, assembly, clients).requireUnstamped();
            seed = askForVersion(0).map(version -> Mirror.seed(version, branch));
        }
        this.catalog = Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC(), seed::orElseThrow);
        try {
            Version found = catalog.current();
            branch = found.counter(Counter.TIMELINE);
            if (Standing.of(found) != Standing.REPLICA) {
                throw Fault.request(
                        "the database in " + assembly.catalogFolder().getParent()
                                + " is not a replica, and may have changes of its own; to follow, move its folders away");
            }
            this.stores = new Stores(disk, assembly, clients);
            stores.requireMatch(found);
            stores.requireNotAheadOf(found);
            JournalReader reader = new JournalReader(disk, files.folder(), found);
            reader.readOn(entry -> {});
            reader.requireWhole(reader.lastFileStart());
            this.journal = Epoch.begin(assembly, catalog, stores, reader, JournalSync.FSYNC, List.of());
        } catch (RuntimeException e) {
            catalog.close();
            throw e;
        }
        this.position = journal.position();
        this.yard = new Yard(disk, catalog, stores, new Segments(new SegmentCache(0), stores::open));
    }

    /** Whether it has had a whole version. Until then it is no copy of anything. */
    public boolean isSeeded() {
        return catalog.current().counter(Counter.FOLLOWED_VERSION) > 0;
    }

    /** That of its last durable change. */
    public long position() {
        return position;
    }

    /** Why nothing can be written until it is opened again, if so. */
    public Optional<Fault> breakage() {
        return journal.breakage().or(catalog::breakage);
    }

    /**
     * Takes on the primary's newest version. False if it has it. Segments that a failed call has copied are not copied
     * again.
     */
    public boolean copyCatalog() throws IOException {
        Optional<Version> newer = askForVersion(catalog.current().counter(Counter.FOLLOWED_VERSION));
        if (newer.isPresent()) {
            requireSuccessor(newer.get());
            Mirror mirror = Mirror.of(newer.get(), assembly, stores);
            copySegments(mirror);
            install(mirror);
        }
        files.deleteThrough(catalog.current().counter(Counter.CHECKPOINT));
        yard.sweep();
        return newer.isPresent();
    }

    /** Takes on some of the primary's next entries, and returns the position of its last. */
    public long copyJournal() throws IOException {
        Question question;
        synchronized (this) {
            Version version = catalog.current();
            question = new Question.ForJournal(
                    new UUID(0, branch),
                    version.counter(Counter.FOLLOWED_EPOCH),
                    version.counter(Counter.LAST_CHANGE),
                    journal.position());
        }
        try (Frames frames = new Frames(primary.ask(question.encode()))) {
            long last = Frames.decoder(frames.require()).int64();
            for (Optional<ByteBuffer> head = frames.next(); head.isPresent(); head = frames.next()) {
                boolean startsFile = Frames.decoder(head.get()).flag();
                add(frames.require(), startsFile);
            }
            return last;
        } finally {
            makeDurable();
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            try (catalog;
                    journal) {
                journal.seal();
                Epoch.end(catalog, journal.position());
            }
        }
    }

    private Optional<Version> askForVersion(long known) throws IOException {
        try (Frames frames = new Frames(primary.ask(new Question.ForCatalog(new UUID(0, branch), known).encode()))) {
            return frames.next()
                    .map(frame -> Version.decode(
                            "the primary's catalog", Envelope.REPLICA.open("the primary's catalog", frame)));
        }
    }

    private void requireSuccessor(Version next) {
        Version own = catalog.current();
        boolean sameLine = next.database().equals(own.database())
                && next.counter(Counter.TIMELINE) == own.counter(Counter.FOLLOWED_TIMELINE);
        if (!sameLine || next.number() < own.counter(Counter.FOLLOWED_VERSION)) {
            throw Fault.request(
                    "the primary is not the database that this replica has followed: it is another, or has been restored or promoted; to follow it, move the replica's folders away");
        }
    }

    private void copySegments(Mirror mirror) throws IOException {
        List<StoredSegment> missing = mirror.missingFrom(catalog.current());
        Set<Place> begun = catalog.current().garbage().keySet();
        List<Place> places =
                missing.stream().map(segment -> mirror.here(segment.place())).toList();
        if (!begun.containsAll(places)) {
            catalog.commit(places.stream()
                    .filter(place -> !begun.contains(place))
                    .map(Change.AddGarbage::unlessCommitted)
                    .toList());
        }
        for (StoredSegment segment : missing) {
            Place place = mirror.here(segment.place());
            Path folder = stores.path(place);
            if (begun.contains(place)
                    && LocalBody.verify(disk, folder, segment.summary()).isEmpty()) {
                disk.list(folder).forEach(name -> Folders.syncAfresh(disk, folder.resolve(name), 0));
            } else {
                download(segment.place(), yard.makeFolder(place));
                LocalBody.verify(disk, folder, segment.summary()).stream()
                        .findFirst()
                        .ifPresent(damage -> {
                            throw new Fault(
                                    Fault.Kind.CORRUPT,
                                    "run verify on the primary: the copy of its segment in " + damage.getMessage(),
                                    damage);
                        });
            }
            disk.syncFolder(folder);
        }
        yard.syncNames(places);
    }

    private void download(Place place, Path folder) throws IOException {
        try (Frames frames = new Frames(primary.ask(new Question.ForSegment(new UUID(0, branch), place).encode()))) {
            for (Optional<ByteBuffer> head = frames.next(); head.isPresent(); head = frames.next()) {
                Decoder file = Frames.decoder(head.get());
                String name = file.text();
                long length = file.int64();
                // Anything else is no file of Varve's, and is only read past.
                try (DiskFile out = name.matches(Mirror.PLAIN_NAME) ? disk.create(folder.resolve(name)) : null) {
                    for (long done = 0; done < length; ) {
                        ByteBuffer piece = frames.require();
                        done += piece.remaining();
                        if (out != null) {
                            out.write(done - piece.remaining(), piece);
                        }
                    }
                    Optional.ofNullable(out).ifPresent(DiskFile::sync);
                }
            }
        }
    }

    /** The journal goes on from the checkpoint, if it has not come that far. */
    private synchronized void install(Mirror mirror) {
        List<Change> changes = mirror.changesFrom(catalog.current());
        stores.requireMatch(catalog.current().with(catalog.current().number() + 1, changes));
        journal.leapTo(catalog.commit(changes).counter(Counter.CHECKPOINT));
        makeDurable();
    }

    private synchronized void add(ByteBuffer payload, boolean startsFile) {
        if (closed || catalog.isBroken()) {
            throw catalog.breakage().orElseGet(Fault::closed);
        }
        journal.copy(payload, startsFile);
    }

    private synchronized void makeDurable() {
        if (!closed) {
            journal.tip().awaitDurable();
            position = journal.position();
        }
    }
}
