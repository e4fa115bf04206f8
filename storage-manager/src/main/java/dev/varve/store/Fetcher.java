package dev.varve.store;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Envelope;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.formats.parquet.ObjectBytes;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.RangeCache;
import dev.varve.segment.FileMap.Extent;
import dev.varve.segment.Summary;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Gets extents of objects: from memory, else from the cache on disk, else from the store. Extents that lie close
 * together share a request, requests run side by side, and two threads never ask for the same extent. Thread-safe.
 */
final class Fetcher {
    /** Reading this much for nothing takes about as long as starting another request. */
    private static final int MOST_GAP_BYTES = 1 << 20;

    private static final int MOST_REQUEST_BYTES = 8 << 20;

    /** An object up to this size is fetched whole. */
    private static final int SMALL_OBJECT_BYTES = 256 << 10;

    private static final long MOST_RECENT_BYTES =
            Math.min(128L << 20, Runtime.getRuntime().maxMemory() / 8);
    private static final long MOST_BYTES_UNDER_WAY = MOST_RECENT_BYTES / 2;
    private static final int ENTRY_OVERHEAD_BYTES = 256;
    private static final int MOST_READS_AHEAD = 32;

    private record Key(String object, Extent extent) {}

    /** An extent that one thread has undertaken to get. */
    private record Claim(Key key, CompletableFuture<byte[]> bytes) {
        Extent extent() {
            return key.extent();
        }
    }

    private final RangeCache cache;
    private final LinkedHashMap<Key, byte[]> recent = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Key, Claim> underWay = new HashMap<>();
    private final Semaphore readsAhead = new Semaphore(MOST_READS_AHEAD);
    private long recentBytes;
    private long bytesUnderWay;

    Fetcher(RangeCache cache) {
        this.cache = cache;
    }

    ObjectBytes bytesOf(ObjectStore store, String key, Summary summary) {
        Extent whole = summary.bytes() > SMALL_OBJECT_BYTES
                ? null
                : new Extent(0, (int) summary.bytes(), summary.objectChecksum());
        return new Reader(store, key, store.describe(key), whole);
    }

    void forget(String object) {
        cache.forget(object);
    }

    private synchronized List<Claim> claim(String object, List<Extent> extents) {
        List<Claim> claims = new ArrayList<>();
        for (Extent extent : extents) {
            Claim claim = new Claim(new Key(object, extent), new CompletableFuture<>());
            if (!recent.containsKey(claim.key()) && underWay.putIfAbsent(claim.key(), claim) == null) {
                bytesUnderWay += extent.length();
                claims.add(claim);
            }
        }
        return claims;
    }

    private synchronized void fulfil(Claim claim, byte[] bytes) {
        settle(claim);
        recent.put(claim.key(), bytes);
        recentBytes += (long) bytes.length + ENTRY_OVERHEAD_BYTES;
        for (Iterator<byte[]> eldest = recent.values().iterator(); recentBytes > MOST_RECENT_BYTES; eldest.remove()) {
            recentBytes -= (long) eldest.next().length + ENTRY_OVERHEAD_BYTES;
        }
        claim.bytes().complete(bytes);
    }

    private synchronized void settle(Claim claim) {
        if (underWay.remove(claim.key(), claim)) {
            bytesUnderWay -= claim.extent().length();
        }
    }

    private static boolean matches(byte[] bytes, Extent extent) {
        return Envelope.checksum(ByteBuffer.wrap(bytes)) == extent.checksum();
    }

    /** Ascending claims, divided into those that share a request. */
    private static List<List<Claim>> requests(List<Claim> claims) {
        List<List<Claim>> requests = new ArrayList<>();
        for (int from = 0, to = 1; from < claims.size(); to++) {
            if (to == claims.size()
                    || claims.get(to).extent().start()
                                    - claims.get(to - 1).extent().end()
                            > MOST_GAP_BYTES
                    || claims.get(to).extent().end() - claims.get(from).extent().start() > MOST_REQUEST_BYTES) {
                requests.add(claims.subList(from, to));
                from = to;
            }
        }
        return requests;
    }

    private final class Reader implements ObjectBytes {
        private final ObjectStore store;
        private final String key;
        private final String name;
        private final @Nullable Extent whole;

        Reader(ObjectStore store, String key, String name, @Nullable Extent whole) {
            this.store = store;
            this.key = key;
            this.name = name;
            this.whole = whole;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public byte[] read(Extent extent, List<Extent> nearby) {
            return whole == null
                    ? get(extent, nearby)
                    : Arrays.copyOfRange(get(whole, List.of(whole)), (int) extent.start(), (int) extent.end());
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // Whoever needs what this failed to get asks again.
        public void readAhead(List<Extent> extents) {
            if (whole == null && !extents.isEmpty() && readsAhead.tryAcquire()) {
                List<Claim> claims;
                synchronized (Fetcher.this) {
                    claims = bytesUnderWay < MOST_BYTES_UNDER_WAY ? claim(name, extents) : List.of();
                }
                (claims.isEmpty() ? CompletableFuture.completedFuture(true) : Workers.inBackground(() -> fetch(claims)))
                        .whenComplete((done, failure) -> readsAhead.release());
            }
        }

        /** Another thread's failure may be its own, as when it was interrupted, so this one then tries for itself. */
        private byte[] get(Extent extent, List<Extent> nearby) {
            Key wanted = new Key(name, extent);
            while (true) {
                List<Claim> mine;
                Claim claim;
                synchronized (Fetcher.this) {
                    byte[] bytes = recent.get(wanted);
                    if (bytes != null) {
                        return bytes;
                    }
                    mine = underWay.containsKey(wanted) ? List.of() : claim(name, nearby);
                    claim = requireNonNull(underWay.get(wanted));
                }
                try {
                    fetch(mine);
                } catch (Fault fault) {
                    if (claim.bytes().isCancelled()) {
                        throw fault;
                    }
                }
                Optional<byte[]> bytes = claim.bytes()
                        .handle((got, failure) -> Optional.ofNullable(got))
                        .join();
                if (bytes.isPresent()) {
                    return bytes.get();
                }
            }
        }

        /** Every claim is fulfilled or cancelled on return. */
        private void fetch(List<Claim> claims) {
            try {
                Workers.REQUESTS.forEach(
                        requests(claims.stream()
                                .filter(claim -> !fromDisk(claim))
                                .toList()),
                        this::fromStore);
            } finally {
                claims.forEach(Fetcher.this::settle);
                claims.forEach(claim -> claim.bytes().cancel(false));
            }
        }

        private boolean fromDisk(Claim claim) {
            byte[] bytes = new byte[claim.extent().length()];
            boolean found =
                    cache.read(name, claim.extent().start(), ByteBuffer.wrap(bytes)) && matches(bytes, claim.extent());
            if (found) {
                fulfil(claim, bytes);
            }
            return found;
        }

        /** A damaged extent does not keep its neighbours from being served. */
        private void fromStore(List<Claim> claims) {
            long start = claims.get(0).extent().start();
            byte[] range =
                    new byte[(int) (claims.get(claims.size() - 1).extent().end() - start)];
            store.read(key, start, ByteBuffer.wrap(range));
            Attempts attempts = new Attempts();
            for (Claim claim : claims) {
                Extent extent = claim.extent();
                byte[] bytes = Arrays.copyOfRange(range, (int) (extent.start() - start), (int) (extent.end() - start));
                attempts.attempt(() -> {
                    if (!matches(bytes, extent)) {
                        throw Fault.corrupt(
                                name,
                                "bytes " + extent.start() + " to " + extent.end() + " do not match their checksum");
                    }
                    cache.put(name, extent.start(), ByteBuffer.wrap(bytes));
                    fulfil(claim, bytes);
                });
            }
            attempts.throwIfAny();
        }
    }
}
