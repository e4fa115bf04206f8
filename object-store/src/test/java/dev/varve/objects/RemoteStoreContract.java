package dev.varve.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore.Upload;
import dev.varve.policy.Store;
import dev.varve.servers.FaultyProxy;
import dev.varve.servers.FaultyProxy.Request;
import dev.varve.servers.Mishap;
import dev.varve.servers.ObjectServer;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What both clouds do when the network or the service fails. {@code store} goes round the proxy. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RemoteStoreContract extends ObjectStoreContract {
    static final String ATTEMPTS = "VARVE_OBJSTR_ATTEMPTS";
    static final String TIMEOUT = "VARVE_OBJSTR_TIMEOUT_MS";
    static final Predicate<Request> ANY = request -> true;
    static final Predicate<Request> HEAD = request -> request.method().equals("HEAD");

    static final Predicate<Request> FULL_PART = request -> request.bodyBytes() == PART;

    ObjectServer server;
    FaultyProxy proxy;
    String bucket;
    private int buckets;

    abstract ObjectServer startServer();

    abstract Store.Service service();

    abstract boolean completesUpload(Request request);

    @BeforeAll
    void start() {
        server = startServer();
        proxy = FaultyProxy.start(server);
    }

    @AfterAll
    void stop() {
        if (server != null) {
            proxy.close();
            server.close();
        }
    }

    @Override
    ObjectStore openEmptyBucket() {
        bucket = "bucket-" + buckets++;
        server.createBucket(bucket);
        proxy.reset();
        return open(bucket, server.environment());
    }

    @Override
    ObjectStore openMissingBucket() {
        return open("no-such-bucket", server.environment());
    }

    @Test
    void makesNoMoreRequestsThanItNeeds() {
        try (ObjectStore proxied = proxied(Map.of())) {
            assertThat(proxy.requests()).isEmpty();

            upload(proxied, "k", random(PART));
            proxied.read("k", 1_000, ByteBuffer.allocate(500));
            assertThat(proxy.bytesDown()).isEqualTo(500);
            proxied.get("k");

            assertThat(proxy.requests()).extracting(Request::method).containsExactly("PUT", "HEAD", "GET", "GET");
            assertThat(proxy.bytesUp()).isEqualTo(PART);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"UNAVAILABLE", "DROP_REQUEST", "LOSE_REPLY", "CUT_BODY", "STALL", "STALL_BODY"})
    void aReadIsRetried(Mishap mishap) {
        byte[] bytes = random(200_000);
        upload(store, "k", bytes);
        try (ObjectStore proxied = proxied(Map.of(TIMEOUT, "500"))) {
            proxy.on(1, mishap);
            ByteBuffer into = ByteBuffer.allocate(150_000);

            proxied.read("k", 10, into);

            assertThat(into.flip()).isEqualTo(ByteBuffer.wrap(bytes, 10, 150_000));
            assertThat(proxy.requests()).hasSizeGreaterThan(1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CUT_BODY", "STALL_BODY"})
    void aBrokenListingIsRetriedAndRepeatsNothing(Mishap mishap) {
        List.of("a", "b").forEach(key -> upload(store, key, text("x")));
        try (ObjectStore proxied = proxied(Map.of(TIMEOUT, "500"))) {
            proxy.on(1, mishap);
            StringBuilder keys = new StringBuilder();

            proxied.list("", object -> keys.append(object.key()));

            assertThat(keys).hasToString("ab");
        }
    }

    @Test
    void anUploadOutlivesALostPartAndALostCompletion() {
        byte[] bytes = random(PART + 5);
        try (ObjectStore proxied = proxied(Map.of())) {
            proxy.once(FULL_PART, Mishap.UNAVAILABLE);
            proxy.once(FULL_PART, Mishap.LOSE_REPLY);
            proxy.once(this::completesUpload, Mishap.LOSE_REPLY);

            upload(proxied, "k", bytes);
        }

        assertThat(proxy.requests()).filteredOn(this::completesUpload).hasSize(2);
        assertArrayEquals(bytes, store.get("k").orElseThrow().bytes());
    }

    @Test
    void aLostReplyToAReplaceIsNoConflict() {
        try (ObjectStore proxied = proxied(Map.of())) {
            proxy.once(ANY, Mishap.LOSE_REPLY);
            String first = proxied.replace("k", text("one"), null).orElseThrow();
            proxy.once(ANY, Mishap.LOSE_REPLY);

            assertThat(proxied.replace("k", text("two"), first))
                    .contains(store.get("k").orElseThrow().version());
            assertThat(textOf("k")).isEqualTo("two");
        }
    }

    @Test
    void bytesDamagedOnTheWayAreNeverStored() {
        try (ObjectStore proxied = proxied(Map.of(ATTEMPTS, "2"))) {
            proxy.always(request -> request.method().equals("PUT"), Mishap.CORRUPT_REQUEST);

            assertFault(Fault.Kind.IO, () -> upload(proxied, "small", random(100)), proxied.describe("small"));
            assertFault(Fault.Kind.IO, () -> proxied.replace("whole", random(100), null), proxied.describe("whole"));
            proxy.heal();
            proxy.always(FULL_PART, Mishap.CORRUPT_REQUEST);
            assertFault(Fault.Kind.IO, () -> upload(proxied, "large", random(PART + 1)), proxied.describe("large"));
        }

        assertThat(keys("")).isEmpty();
        assertThat(hasUnfinished("large")).isFalse();
    }

    @Test
    void anUploadThatCannotBeCompletedIsAborted() {
        try (ObjectStore proxied = proxied(Map.of(ATTEMPTS, "2"))) {
            proxy.always(this::completesUpload, Mishap.UNAVAILABLE);

            assertFault(Fault.Kind.IO, () -> upload(proxied, "k", random(PART + 1)), "503");
        }

        assertThat(keys("")).isEmpty();
        assertThat(hasUnfinished("k")).isFalse();
    }

    @Test
    void aStoredSizeThatDiffersFailsTheCommit() {
        try (ObjectStore proxied = proxied(Map.of())) {
            proxy.answer(HEAD, 200, Map.of("Content-Length", "9", "ETag", "\"1\""), "");

            assertFault(Fault.Kind.IO, () -> upload(proxied, "k", random(10)), "9 bytes, not 10");
        }
    }

    @Test
    void aWriterWaitsBehindThreePartsAndCanBeInterrupted() {
        proxy.always(FULL_PART, Mishap.STALL);
        CompletableFuture<Throwable> outcome = new CompletableFuture<>();
        try (ObjectStore stalled = proxied(Map.of())) {
            Thread writer = new Thread(() -> {
                try (Upload upload = stalled.upload("k")) {
                    outcome.complete(catchThrowable(() -> upload.write(ByteBuffer.allocate(6 * PART))));
                }
            });
            writer.start();
            await().until(() -> proxy.bytesUp() == 3L * PART && writer.getState() == Thread.State.WAITING);

            writer.interrupt();

            assertThat(outcome.join()).hasMessageContaining("interrupted");
            assertThat(stalled.head("k")).isEmpty();
            proxy.hangUp();
            await().until(() -> !writer.isAlive());
            assertThat(proxy.bytesUp()).isEqualTo(3L * PART);
            assertThat(hasUnfinished("k")).isFalse();
        }
    }

    @Test
    void givesUpAfterItsAttemptsAndWorksAgainLater() {
        try (ObjectStore proxied = proxied(Map.of(ATTEMPTS, "3"))) {
            proxy.from(1, Mishap.UNAVAILABLE);

            assertFault(Fault.Kind.IO, () -> proxied.get("k"), proxied.describe("k"), "503", "3 attempts");

            assertThat(proxy.requests()).hasSize(3);
            proxy.heal();
            assertThat(proxied.get("k")).isEmpty();
        }
    }

    @Test
    void aTimeoutSaysSo() {
        upload(store, "k", random(1_000));
        try (ObjectStore proxied = proxied(Map.of(ATTEMPTS, "1", TIMEOUT, "200"))) {
            proxy.always(request -> request.method().equals("GET"), Mishap.STALL_BODY);
            proxy.from(1, Mishap.STALL);

            assertFault(Fault.Kind.IO, () -> proxied.get("k"), "timed out", TIMEOUT);
            assertFault(Fault.Kind.IO, () -> proxied.head("k"), "timed out", TIMEOUT);
            assertFault(Fault.Kind.IO, () -> upload(proxied, "k", random(1)), "timed out", TIMEOUT);
        }
    }

    @Test
    void anUnreachableEndpointSaysSo() {
        FaultyProxy gone = FaultyProxy.start(server);
        gone.close();
        try (ObjectStore proxied = open(bucket, with(gone.environment(), Map.of(ATTEMPTS, "1")))) {
            String address = gone.endpoint().toString();
            assertFault(Fault.Kind.IO, () -> proxied.get("k"), address, "unreachable", "check");
        }
    }

    @Test
    void writesToAMissingBucketSaySo() {
        try (ObjectStore missing = openMissingBucket()) {
            assertFault(Fault.Kind.IO, () -> upload(missing, "k", text("x")), "'no-such-bucket' does not exist");
            assertFault(Fault.Kind.IO, () -> missing.delete("k"), "'no-such-bucket' does not exist");
        }
    }

    @Test
    void refusesAHugeWholeObjectAndARangeThatIsIgnored() {
        try (ObjectStore proxied = proxied(Map.of())) {
            proxy.answer(ANY, 200, Map.of("Content-Length", "1073741825", "ETag", "\"1\""), "");

            assertFault(Fault.Kind.IO, () -> proxied.get("k"), "at most 1 GiB");
            assertFault(Fault.Kind.IO, () -> proxied.read("k", 5, ByteBuffer.allocate(1)), "did not send the range");
        }
    }

    @Test
    void aClosedStoreSaysSo() {
        store.close();

        assertFault(Fault.Kind.STATE, () -> store.get("k"), "closed");
    }

    /** Reads and writes fail with these words and without the secret. */
    void assertRefused(Map<String, String> environment, String secret, String... words) {
        try (ObjectStore refused = open(bucket, environment)) {
            for (Runnable call : List.<Runnable>of(
                    () -> refused.get("k"), () -> refused.head("k"), () -> upload(refused, "k", text("x")))) {
                assertThat(catchThrowable(call::run))
                        .isInstanceOf(Fault.class)
                        .hasMessageContaining(refused.describe("k"))
                        .hasMessageContainingAll(words)
                        .hasMessageNotContainingAny(secret, "attempts")
                        .hasNoCause();
            }
        }
    }

    ObjectStore proxied(Map<String, String> changes) {
        return open(bucket, with(proxy.environment(), changes));
    }

    ObjectStore open(String name, Map<String, String> environment) {
        return ObjectStores.open(new Store.Remote(service(), name, ""), environment, new LocalDisk());
    }

    static Map<String, String> with(Map<String, String> environment, Map<String, String> changes) {
        Map<String, String> changed = new HashMap<>(environment);
        changed.putAll(changes);
        return changed;
    }
}
