package dev.varve.objects.remote;

import dev.varve.objects.Faults;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStore.Content;
import dev.varve.objects.ObjectStore.Listed;
import dev.varve.objects.ObjectStore.Upload;
import dev.varve.objects.remote.Bucket.Download;
import dev.varve.objects.remote.Bucket.Page;
import dev.varve.policy.Store;
import dev.varve.work.Workers;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The contract of an object store, made from the single requests of a {@link Bucket}. */
public final class RemoteStore implements ObjectStore {
    private static final int STEP_BYTES = 64 << 10;

    private final Requests requests;
    private final ExecutorService senders = Executors.newCachedThreadPool(Workers.daemons("varve-upload"));

    /** Calls {@code connect} on first use, and again for as long as it throws a {@link Refusal}. */
    public RemoteStore(Store.Remote store, Settings settings, Supplier<Bucket> connect) {
        this.requests = new Requests(store, settings.attempts(), connect);
    }

    @Override
    public Upload upload(String key) {
        return new PartedUpload(requests, senders, key);
    }

    @Override
    public Optional<String> replace(String key, byte[] bytes, @Nullable String expectedVersion) {
        Payload payload = Payload.of(bytes, bytes.length);
        return requests.find("write", key, bucket -> bucket.putIf(key, payload, expectedVersion))
                .or(() -> get(key).filter(stored -> Arrays.equals(stored.bytes(), bytes))
                        .map(Content::version));
    }

    @Override
    public Optional<Content> get(String key) {
        return requests.find("read", key, bucket -> {
            try (Download download = bucket.get(key, null)) {
                if (download.length() > MOST_WHOLE_BYTES) {
                    throw Faults.tooLarge(describe(key), download.length());
                }
                byte[] bytes = new byte[(int) download.length()];
                fill(ByteBuffer.wrap(bytes), download.body());
                return new Content(bytes, download.version());
            }
        });
    }

    @Override
    public void read(String key, long offset, ByteBuffer into) {
        if (!into.hasRemaining()) {
            return;
        }
        long end = offset + into.remaining();
        Requests.Attempt<Boolean> attempt = bucket -> {
            try (Download download = bucket.get(key, "bytes=" + offset + "-" + (end - 1))) {
                if (download.length() < into.remaining()) {
                    throw Faults.tooShort(describe(key), end);
                }
                String sent = download.contentRange();
                boolean asked = sent == null ? offset == 0 : sent.startsWith("bytes " + offset + "-");
                if (!asked || download.length() > into.remaining()) {
                    throw Refusal.lasting("the service did not send the range that was asked for");
                }
                fill(into.duplicate(), download.body());
                return true;
            }
        };
        requests.call("read", key, attempt, refusal -> {
            throw refusal.kind() == Refusal.Kind.NO_OBJECT
                    ? Faults.missing(describe(key))
                    : Faults.tooShort(describe(key), end);
        });
        into.position(into.limit());
    }

    @Override
    public Optional<Listed> head(String key) {
        return requests.find("read", key, bucket -> bucket.head(key));
    }

    @Override
    public void list(String prefix, Consumer<Listed> each) {
        String next = null;
        do {
            String token = next;
            Page page = requests.call("list", prefix, bucket -> bucket.list(prefix, token));
            page.objects().forEach(each);
            next = page.next();
        } while (next != null);
    }

    @Override
    public void delete(String key) {
        Requests.Attempt<Boolean> attempt = bucket -> {
            bucket.delete(key);
            return true;
        };
        requests.call("delete", key, attempt, refusal -> {
            if (refusal.kind() != Refusal.Kind.NO_OBJECT) {
                throw Faults.cannot("delete", describe(key), refusal.reason(), null);
            }
            return false;
        });
    }

    @Override
    public String describe(String key) {
        return requests.describe(key);
    }

    @Override
    public void close() {
        senders.shutdown();
        requests.close();
    }

    /** Reads on to the body's end, which is what lets the connection be used again. */
    private static void fill(ByteBuffer into, InputStream body) throws IOException {
        byte[] step = new byte[Math.min(into.remaining(), STEP_BYTES)];
        while (into.hasRemaining()) {
            int count = body.read(step, 0, Math.min(into.remaining(), step.length));
            if (count < 0) {
                throw new EOFException("the body ended early");
            }
            into.put(step, 0, count);
        }
        if (body.read() >= 0) {
            throw new IOException("the body is longer than was announced");
        }
    }
}
