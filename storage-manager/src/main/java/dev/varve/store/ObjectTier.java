package dev.varve.store;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Claim;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.catalog.Stamp;
import dev.varve.catalog.Version;
import dev.varve.disk.Encoder;
import dev.varve.fault.Fault;
import dev.varve.formats.parquet.ParquetBody;
import dev.varve.formats.parquet.ParquetSink;
import dev.varve.inventory.Inventory;
import dev.varve.inventory.Tarball;
import dev.varve.objects.ObjectStore;
import dev.varve.policy.Store;
import dev.varve.segment.SegmentBody;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.Shape;
import dev.varve.segment.Summary;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.CRC32C;

/** An object tier's part of a bucket: its segments, its stamp and its inventory. Thread-safe. */
public final class ObjectTier {
    private static final int AUDIT_BYTES = 8 << 20;

    private final Store.Remote location;
    private final ObjectClients clients;
    private final Fetcher fetcher;

    /** An inventory, and the store's version of its object. */
    public record Found(Inventory inventory, String version) {}

    ObjectTier(Store.Remote location, ObjectClients clients, Fetcher fetcher) {
        this.location = location;
        this.clients = clients;
        this.fetcher = fetcher;
    }

    public Store.Remote location() {
        return location;
    }

    public SegmentBody open(Place place, Summary summary) {
        return new ParquetBody(fetcher.bytesOf(client(), key(place), summary), summary);
    }

    /** The object is whole and durable when the sink returns. */
    public SegmentSink sink(Place place, SegmentId id, Shape shape) {
        return (content, workers) -> {
            try (ObjectStore.Upload upload = client().upload(key(place))) {
                Summary summary = new ParquetSink(upload::write, id, shape).write(content, workers);
                upload.commit();
                return summary;
            }
        };
    }

    public void delete(Place place) {
        client().delete(key(place));
        fetcher.forget(client().describe(key(place)));
    }

    /** Reads a whole object from the store, whatever is cached, and fails unless it is as it was written. */
    public void verify(Place place, Summary summary) {
        ObjectStore store = client();
        String name = store.describe(key(place));
        long size = store.head(key(place))
                .orElseThrow(() -> Fault.corrupt(name, "it is missing"))
                .size();
        if (size != summary.bytes()) {
            throw Fault.corrupt(name, "it has " + size + " bytes, and " + summary.bytes() + " were written");
        }
        CRC32C checksum = new CRC32C();
        ByteBuffer piece = ByteBuffer.allocate((int) Math.min(size, AUDIT_BYTES));
        for (long offset = 0; offset < size; offset += piece.limit()) {
            store.read(key(place), offset, piece.clear().limit((int) Math.min(piece.capacity(), size - offset)));
            checksum.update(piece.flip());
        }
        if ((int) checksum.getValue() != summary.objectChecksum()) {
            throw Fault.corrupt(name, "it does not match its checksum");
        }
    }

    public Optional<Stamp> stamp() {
        return get(location.key(Stamp.NAME)).map(this::decodeStamp);
    }

    /** Fails unless the store is the one that a version knows by this id, or else is nobody's and need hold nothing. */
    public void requireMatch(Version version, UUID id) {
        requireMatch(stamp(), version, id);
    }

    /**
     * As {@link #requireMatch}, and fails too if another copy of the catalog has changed the store since this one did.
     */
    public void requireOwn(Catalog catalog, UUID id) {
        ownStamp(catalog.current(), id);
    }

    /**
     * As {@link #requireOwn}, and then makes a new {@link Claim}. A writer does so before each change, one at a time.
     */
    public void claim(Catalog catalog, UUID id) {
        Version version = catalog.current();
        Optional<ObjectStore.Content> stored = ownStamp(version, id);
        Claim claim = new Claim(
                stored.map(this::decodeStamp).map(Stamp::token).orElse(0L),
                UUID.randomUUID().getLeastSignificantBits());
        catalog.commit(List.of(
                new Change.PutStore(requireNonNull(version.stores().get(id)).with(claim))));
        Stamp stamp = new Stamp(version.database(), id, version.counter(Counter.EPOCH), claim.token());
        replace(location.key(Stamp.NAME), Encoder.toArray(stamp.encode()), stored.map(ObjectStore.Content::version));
    }

    /** As {@link #claim}, whichever copy of the catalog has last changed the store. */
    public void takeOver(Catalog catalog, UUID id) {
        long token = stamp().map(Stamp::token).orElse(0L);
        catalog.commit(List.of(new Change.PutStore(
                requireNonNull(catalog.current().stores().get(id)).with(new Claim(token, token)))));
        claim(catalog, id);
    }

    public boolean has(Place place) {
        return client().head(key(place)).isPresent();
    }

    /** {@code key} is from the bucket's root. */
    public Optional<Found> inventory(String key) {
        return get(key).map(content -> new Found(Tarball.unpack(describe(key), content.bytes()), content.version()));
    }

    /** Fails if the object is not of the expected version, or is there though none is expected. */
    public void replace(String key, byte[] bytes, Optional<String> expected) {
        if (client().replace(key, bytes, expected.orElse(null)).isEmpty()) {
            throw new Fault(Fault.Kind.LOCKED, describe(key) + " has just been changed by another writer");
        }
    }

    public String describe(String key) {
        return client().describe(key);
    }

    private Optional<ObjectStore.Content> ownStamp(Version version, UUID id) {
        Optional<ObjectStore.Content> stored = get(location.key(Stamp.NAME));
        Optional<Stamp> found = stored.map(this::decodeStamp);
        requireMatch(found, version, id);
        if (found.isPresent()
                && !version.claimOn(found.get().store()).allows(found.get().token())) {
            throw refusal(
                    "has been changed by another copy of this database: this writer has been replaced, or its catalog is an earlier or a restored one. To take the store over, move the catalog away and run 'varve rebuild' or 'varve restore --take-over'");
        }
        return stored;
    }

    private void requireMatch(Optional<Stamp> found, Version version, UUID id) {
        if (found.isEmpty()) {
            if (version.holdsSegmentsIn(id)) {
                throw refusal("has no " + Stamp.NAME + ", though the catalog expects data there. Mount or restore it");
            }
        } else if (!found.get().database().equals(version.database())) {
            throw refusal("belongs to database " + found.get().database() + ", and this is " + version.database()
                    + ". Give the tier a prefix of its own");
        } else if (!found.get().store().equals(id)
                && (version.holdsSegmentsIn(id)
                        || version.holdsSegmentsIn(found.get().store()))) {
            throw refusal("has the stamp of another of this database's tiers");
        }
    }

    private Optional<ObjectStore.Content> get(String key) {
        return clients.isMade(location) ? client().get(key) : Optional.empty();
    }

    private ObjectStore client() {
        return clients.client(location);
    }

    private Stamp decodeStamp(ObjectStore.Content content) {
        return Stamp.decode(describe(location.key(Stamp.NAME)), ByteBuffer.wrap(content.bytes()));
    }

    private String key(Place place) {
        return location.key(place.path());
    }

    private Fault refusal(String what) {
        return new Fault(Fault.Kind.IO, location + " " + what);
    }
}
