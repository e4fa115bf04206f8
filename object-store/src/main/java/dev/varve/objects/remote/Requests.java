package dev.varve.objects.remote;

import dev.varve.fault.Fault;
import dev.varve.objects.Faults;
import dev.varve.policy.Store;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes requests to a bucket, with retries. The SDKs' own retries are off: they differ from each other, and do not
 * cover a body that breaks off or a checksum that fails.
 */
final class Requests implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Requests.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 10_000;

    /** One try, which may be repeated. */
    interface Attempt<T> {
        T run(Bucket bucket) throws IOException;
    }

    private final Store.Remote store;
    private final int attempts;
    private final Supplier<Bucket> connect;
    private @Nullable Bucket bucket;
    private boolean closed;

    Requests(Store.Remote store, int attempts, Supplier<Bucket> connect) {
        this.store = store;
        this.attempts = attempts;
        this.connect = connect;
    }

    /** At most this long, and at least half of it, after so many failures. */
    static long pauseMillis(int failures) {
        return Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS << Math.min(failures - 1, 20));
    }

    String describe(String key) {
        return store.service().scheme() + "://" + store.bucket() + "/" + key;
    }

    <T> T call(String verb, String key, Attempt<T> attempt) {
        return call(verb, key, attempts, attempt, refusal -> {
            throw Faults.cannot(verb, describe(key), refusal.reason(), null);
        });
    }

    /** Empty if the object is missing, or is not as the request's range or condition requires. */
    <T> Optional<T> find(String verb, String key, Attempt<T> attempt) {
        return call(verb, key, connected -> Optional.of(attempt.run(connected)), refusal -> Optional.empty());
    }

    /** {@code unmet} gives the outcome where the object is missing, too short or of another version. */
    <T> T call(String verb, String key, Attempt<T> attempt, Function<Refusal, T> unmet) {
        return call(verb, key, attempts, attempt, unmet);
    }

    <T> T call(String verb, String key, int mostAttempts, Attempt<T> attempt, Function<Refusal, T> unmet) {
        for (int made = 1; ; made++) {
            Bucket connected = bucket(verb, key);
            Refusal refusal;
            try {
                return attempt.run(connected);
            } catch (Fault e) {
                throw e;
            } catch (Refusal e) {
                refusal = e;
            } catch (IOException | RuntimeException e) {
                if (Thread.currentThread().isInterrupted() || Refusal.isInterrupt(e)) {
                    throw interrupted(verb, key);
                }
                refusal = connected.explain(e);
            }
            if (refusal.kind() == Refusal.Kind.LASTING) {
                throw Faults.cannot(verb, describe(key), refusal.reason(), null);
            }
            if (refusal.kind() != Refusal.Kind.PASSING) {
                return unmet.apply(refusal);
            }
            if (made >= Math.min(attempts, mostAttempts)) {
                String count = made == 1 ? "" : " (after " + made + " attempts)";
                throw Faults.cannot(verb, describe(key), refusal.reason() + count, null);
            }
            LOG.debug("attempt {} to {} {} failed: {}", made, verb, describe(key), refusal.reason());
            pause(verb, key, made);
        }
    }

    /** Sets the thread's flag again. */
    Fault interrupted(String verb, String key) {
        Thread.currentThread().interrupt();
        return new Fault(Fault.Kind.STATE, "cannot " + verb + " " + describe(key) + ": the thread was interrupted");
    }

    Fault closed(String verb, String key) {
        return new Fault(Fault.Kind.STATE, "cannot " + verb + " " + describe(key) + ": the store is closed");
    }

    @Override
    public synchronized void close() {
        if (!closed && bucket != null) {
            bucket.close();
        }
        closed = true;
    }

    private void pause(String verb, String key, int failures) {
        long most = pauseMillis(failures);
        try {
            Thread.sleep(ThreadLocalRandom.current().nextLong(most / 2, most + 1));
        } catch (InterruptedException e) {
            throw interrupted(verb, key);
        }
    }

    private synchronized Bucket bucket(String verb, String key) {
        if (closed) {
            throw closed(verb, key);
        }
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted(verb, key);
        }
        if (bucket == null) {
            try {
                bucket = connect.get();
            } catch (Refusal e) {
                throw Faults.cannot(verb, describe(key), e.reason(), null);
            }
        }
        return bucket;
    }
}
