package dev.varve.objects.remote;

import dev.varve.fault.Fault;
import dev.varve.objects.Faults;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.remote.Bucket.Parts;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends full parts on other threads while the caller fills the next. An object of one part is a single PUT. */
final class PartedUpload implements ObjectStore.Upload {
    static final int MOST_PARTS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(PartedUpload.class);
    private static final String VERB = "write";
    private static final int FIRST_PART_BYTES = 8 << 20;
    private static final int PARTS_PER_DOUBLING = 500;
    private static final int MOST_DOUBLINGS = 4;
    private static final int MOST_BYTES_IN_FLIGHT = 3 * FIRST_PART_BYTES;

    /** Few, since the service has often just failed, and a later delete does the same job. */
    private static final int ABORT_ATTEMPTS = 2;

    private record Flight(byte[] bytes, CompletableFuture<String> name) {}

    private final Requests requests;
    private final Executor senders;
    private final String key;
    private final Deque<Flight> flights = new ArrayDeque<>();
    private final List<String> names = new ArrayList<>();
    private byte[] part = new byte[0];
    private int filled;
    private long size;
    private boolean writable = true;
    private volatile boolean closed;

    /** Set while the service holds parts that belong to no object. */
    private @Nullable Parts parts;

    PartedUpload(Requests requests, Executor senders, String key) {
        this.requests = requests;
        this.senders = senders;
        this.key = key;
    }

    /** From 8 MiB to 128 MiB, so that the parts that S3 allows hold 1 TiB. */
    static int partBytes(int number) {
        return FIRST_PART_BYTES << Math.min((number - 1) / PARTS_PER_DOUBLING, MOST_DOUBLINGS);
    }

    @Override
    public void write(ByteBuffer bytes) {
        begin();
        while (bytes.hasRemaining()) {
            if (filled == partBytes(number())) {
                send();
            }
            int most = partBytes(number());
            int count = Math.min(bytes.remaining(), most - filled);
            if (filled + count > part.length) {
                part = Arrays.copyOf(part, parts == null ? Math.min(most, 2 * (filled + count)) : most);
            }
            bytes.get(part, filled, count);
            filled += count;
            size += count;
        }
        writable = true;
    }

    @Override
    public void commit() {
        begin();
        if (parts == null) {
            Payload payload = Payload.of(part, filled);
            requests.call(VERB, key, bucket -> {
                bucket.put(key, payload);
                return true;
            });
        } else {
            Parts sent = send();
            while (!flights.isEmpty()) {
                land();
            }
            requests.call(VERB, key, bucket -> {
                sent.complete(names);
                return true;
            });
            parts = null;
        }
        long stored = requests.call(VERB, key, bucket -> bucket.head(key)).size();
        if (stored != size) {
            throw Faults.cannot(VERB, requests.describe(key), "it has " + stored + " bytes, not " + size, null);
        }
    }

    @Override
    public void close() {
        closed = true;
        writable = false;
        part = new byte[0];
        Parts unfinished = parts;
        parts = null;
        if (unfinished != null) {
            // A part that arrived after the abort could stay in the service.
            flights.forEach(flight -> flight.name().exceptionally(failure -> "").join());
            flights.clear();
            abort(unfinished);
        }
    }

    private void abort(Parts unfinished) {
        boolean interrupted = Thread.interrupted();
        try {
            Requests.Attempt<Boolean> attempt = bucket -> {
                unfinished.abort();
                return true;
            };
            requests.call("abort the upload of", key, ABORT_ATTEMPTS, attempt, refusal -> false);
        } catch (Fault e) {
            LOG.warn("parts are left behind: {}", e.getMessage());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** The number of the part being filled. */
    private int number() {
        return names.size() + flights.size() + 1;
    }

    private Parts send() {
        int number = number();
        if (number > MOST_PARTS) {
            throw Faults.cannot(VERB, requests.describe(key), "an object holds at most 1 TiB", null);
        }
        Parts started = parts == null ? requests.call(VERB, key, bucket -> bucket.begin(key)) : parts;
        parts = started;
        byte[] full = part;
        int length = filled;
        part = new byte[0];
        filled = 0;
        while (!flights.isEmpty() && (flights.size() + 1L) * partBytes(number) > MOST_BYTES_IN_FLIGHT) {
            part = land();
        }
        try {
            flights.add(new Flight(
                    full,
                    CompletableFuture.supplyAsync(() -> sendPart(started, number, Payload.of(full, length)), senders)));
        } catch (RejectedExecutionException e) {
            throw requests.closed(VERB, key);
        }
        return started;
    }

    private String sendPart(Parts started, int number, Payload payload) {
        return requests.call(VERB, key, bucket -> {
            if (closed) {
                throw Faults.uploadEnded(requests.describe(key));
            }
            return started.send(number, payload);
        });
    }

    /** Waits for the oldest part in flight, and returns its array for reuse. */
    private byte[] land() {
        try {
            names.add(flights.element().name().get());
            return flights.remove().bytes();
        } catch (InterruptedException e) {
            throw requests.interrupted(VERB, key);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Fault fault ? fault : new IllegalStateException(e);
        }
    }

    /** A step that fails leaves the upload unwritable. */
    private void begin() {
        if (!writable) {
            throw Faults.uploadEnded(requests.describe(key));
        }
        writable = false;
    }
}
