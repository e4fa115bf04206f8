package dev.varve.replica;

import dev.varve.backup.Copies;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Pin;
import dev.varve.catalog.Place;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.ingest.Sequencer;
import dev.varve.journal.JournalFiles;
import dev.varve.journal.JournalReader;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Stores;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers replicas. It never makes the writer wait, and for one that has fallen behind keeps no journal. Thread-safe.
 */
public final class Feed implements AutoCloseable {
    private static final int MOST_FOLLOWERS = 64;
    private static final long USUAL_ANSWER_BYTES = 8 << 20;
    private static final Duration SHORTEST_LEASE = Duration.ofMinutes(1);
    private static final Duration LOOK_EVERY = Duration.ofMillis(5);

    private final JournalFiles journal;
    private final Catalog catalog;
    private final Stores stores;
    private final Sequencer sequencer;
    private final long leaseNanos;
    private final Map<UUID, Follower> followers = new HashMap<>();
    private volatile boolean closed;

    /** The versions whose files and objects are kept for a replica, and its place in the journal. */
    private static final class Follower {
        final TreeMap<Long, Pin> pins = new TreeMap<>();
        final AtomicReference<@Nullable JournalReader> reader = new AtomicReference<>();
        long lastAsked;
        long installed = -1;
        long installedAt;

        void keepFrom(long version) {
            pins.headMap(version).values().forEach(Pin::close);
            pins.headMap(version).clear();
        }
    }

    public Feed(AssemblySpec assembly, Disk disk, Catalog catalog, Stores stores, Sequencer sequencer) {
        this.journal = new JournalFiles(disk, assembly.journalFolder());
        this.catalog = catalog;
        this.stores = stores;
        this.sequencer = sequencer;
        this.leaseNanos = Collections.max(
                        List.of(SHORTEST_LEASE, assembly.settings().reloadTimeout()))
                .toNanos();
    }

    /** If there is nothing new, it waits so long for something. */
    public void answer(byte[] asked, Duration wait, OutputStream out) throws IOException {
        Question question = Question.decode(asked);
        Follower follower = meet(question.follower());
        try {
            if (question instanceof Question.ForCatalog known) {
                await(wait, () -> catalog.current().number() != known.version() && isWhole(catalog.current()));
                offer(follower, known.version())
                        .ifPresent(version -> Frames.write(Envelope.REPLICA.seal(version::encode), out));
            } else if (question instanceof Question.ForSegment segment) {
                sendSegment(follower, segment.place(), out);
            } else if (question instanceof Question.ForJournal after) {
                await(wait, () -> sequencer.lastPosition() != after.position());
                sendEntries(follower, after, wait, out);
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        Frames.end(out);
    }

    /** Lets go of what is kept for replicas that have not been heard from, or that ask and get no further. */
    public synchronized void expire() {
        long now = System.nanoTime();
        followers.values().removeIf(follower -> {
            boolean gone = closed || now - follower.lastAsked > leaseNanos;
            if (gone || now - follower.installedAt > leaseNanos) {
                follower.keepFrom(gone || follower.pins.isEmpty() ? Long.MAX_VALUE : follower.pins.lastKey());
            }
            return gone;
        });
    }

    public synchronized int followers() {
        return followers.size();
    }

    @Override
    public void close() {
        closed = true;
        expire();
    }

    private synchronized Follower meet(UUID id) {
        expire();
        if (closed) {
            throw Fault.closed();
        }
        if (followers.size() == MOST_FOLLOWERS && !followers.containsKey(id)) {
            throw new Fault(Fault.Kind.STATE, "there are " + MOST_FOLLOWERS + " replicas, which is the limit");
        }
        Follower follower = followers.computeIfAbsent(id, first -> new Follower());
        follower.lastAsked = System.nanoTime();
        return follower;
    }

    private synchronized Optional<Version> offer(Follower follower, long installed) {
        if (closed) {
            throw Fault.closed();
        }
        Pin pin = catalog.pin();
        if (!isWhole(pin.version())) {
            pin.close();
            return Optional.empty();
        }
        follower.keepFrom(installed);
        follower.pins.tailMap(installed, false).values().forEach(Pin::close);
        follower.pins.tailMap(installed, false).clear();
        Optional.ofNullable(follower.pins.put(pin.version().number(), pin)).ifPresent(Pin::close);
        if (installed != follower.installed || installed == pin.version().number()) {
            follower.installed = installed;
            follower.installedAt = System.nanoTime();
        }
        return Optional.of(pin.version()).filter(version -> version.number() != installed);
    }

    /** Not if it is past the marker of a load or a delete that it lacks. */
    private boolean isWhole(Version version) {
        return version.counter(Counter.CHECKPOINT) < sequencer.undecided()
                && version.counter(Counter.LAST_CHANGE) == catalog.current().counter(Counter.LAST_CHANGE);
    }

    private void sendSegment(Follower follower, Place place, OutputStream out) {
        Disk disk = journal.disk();
        try (Pin pin = offered(follower)) {
            if (!stores.has(place.store())
                    || pin.version()
                            .segments()
                            .noneMatch(segment -> segment.place().equals(place))) {
                throw Fault.request("the version that was given has no such segment");
            }
            for (String name : disk.list(stores.path(place))) {
                Path file = stores.path(place).resolve(name);
                Frames.write(
                        new Encoder()
                                .text(name)
                                .int64(disk.size(file).orElse(0))
                                .bytes(),
                        out);
                Copies.read(disk, file, piece -> Frames.write(piece, out));
            }
        }
    }

    private synchronized Pin offered(Follower follower) {
        if (follower.pins.isEmpty()) {
            throw new Fault(Fault.Kind.STATE, "the version that was given is no longer kept");
        }
        Pin pin = follower.pins.lastEntry().getValue();
        pin.retain();
        return pin;
    }

    /**
     * Only what is durable is sent, so that a replica is never ahead. And nothing is sent past a load, a delete or a
     * change of tables that it lacks, since those reach it through the catalog.
     */
    private void sendEntries(Follower follower, Question.ForJournal asked, Duration wait, OutputStream out) {
        long durable = sequencer.makeDurable();
        long decided = Math.min(durable, sequencer.undecided() - 1);
        Version version = catalog.current();
        Frames.write(new Encoder().int64(durable).bytes(), out);
        long[] bytes = {0};
        if (version.counter(Counter.EPOCH) == asked.epoch()
                && version.counter(Counter.LAST_CHANGE) == asked.lastChange()
                && decided > asked.position()) {
            JournalReader reader = Optional.ofNullable(follower.reader.getAndSet(null))
                    .filter(last -> last.position() == asked.position())
                    .orElseGet(() -> JournalReader.before(asked.position() + 1, journal, version));
            reader.readWhile(position -> position <= decided && bytes[0] < USUAL_ANSWER_BYTES, entry -> {
                if (entry.position() > asked.position()) {
                    Frames.write(
                            new Encoder()
                                    .flag(entry.position() == reader.fileStart())
                                    .bytes(),
                            out);
                    Frames.write(entry.payload(), out);
                    bytes[0] += entry.payload().remaining();
                }
            });
            follower.reader.set(reader);
        }
        if (bytes[0] == 0 && durable != asked.position()) {
            await(wait.dividedBy(10), () -> false);
        }
    }

    private void await(Duration wait, BooleanSupplier news) {
        for (long start = System.nanoTime();
                !closed && !news.getAsBoolean() && System.nanoTime() - start < wait.toNanos(); ) {
            LockSupport.parkNanos(LOOK_EVERY.toNanos());
        }
    }
}
