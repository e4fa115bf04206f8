package dev.varve.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore.Content;
import dev.varve.objects.ObjectStore.Listed;
import dev.varve.objects.ObjectStore.Upload;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store does. Each test has an empty bucket. */
abstract class ObjectStoreContract {
    static final int PART = 8 << 20;

    ObjectStore store;

    abstract ObjectStore openEmptyBucket();

    abstract ObjectStore openMissingBucket();

    /** Whether the store holds parts or a draft of this key, seen without Varve. */
    abstract boolean hasUnfinished(String key);

    @BeforeEach
    void open() {
        store = openEmptyBucket();
    }

    @AfterEach
    void close() {
        store.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 70_000, PART + 1, 4 * PART + 3})
    void returnsWhatWasUploaded(int size) {
        byte[] bytes = random(size);

        upload(store, "t/object", bytes);

        Content content = store.get("t/object").orElseThrow();
        assertArrayEquals(bytes, content.bytes());
        assertThat(store.head("t/object")).contains(new Listed("t/object", size, content.version()));
        assertThat(hasUnfinished("t/object")).isFalse();
    }

    @Test
    void anUploadReplacesTheObjectOnlyOnCommit() {
        upload(store, "k", text("old"));
        try (Upload upload = store.upload("k")) {
            upload.write(ByteBuffer.wrap(text("new")));
            assertThat(textOf("k")).isEqualTo("old");
            upload.commit();
            assertFault(Fault.Kind.STATE, () -> upload.write(ByteBuffer.allocate(1)), "has ended");
        }
        assertThat(textOf("k")).isEqualTo("new");
    }

    @Test
    void anAbortedUploadLeavesNothing() {
        try (Upload upload = store.upload("t/k")) {
            upload.write(ByteBuffer.allocate(PART + 1));
            await().until(() -> hasUnfinished("t/k"));
        }

        assertThat(hasUnfinished("t/k")).isFalse();
        assertThat(store.head("t/k")).isEmpty();
        assertThat(keys("")).isEmpty();
    }

    @Test
    void anAbortedUploadKeepsTheOldObject() {
        upload(store, "k", text("old"));
        try (Upload upload = store.upload("k")) {
            upload.write(ByteBuffer.allocate(PART + 1));
            await().until(() -> hasUnfinished("k"));
        }

        assertThat(textOf("k")).isEqualTo("old");
    }

    @Test
    void deleteRemovesTheUnfinishedUploadsOfExactlyItsKey() {
        try (Upload crashed = store.upload("t/k");
                Upload neighbour = store.upload("t/k2")) {
            crashed.write(ByteBuffer.allocate(PART + 1));
            neighbour.write(ByteBuffer.allocate(PART + 1));
            await().until(() -> hasUnfinished("t/k") && hasUnfinished("t/k2"));

            store.delete("t/k");

            assertThat(hasUnfinished("t/k")).isFalse();
            neighbour.commit();
            assertThat(keys("")).containsExactly("t/k2");
        }
    }

    @Test
    void deleteCanBeRepeated() {
        upload(store, "a/b/k", text("x"));

        store.delete("a/b/k");
        store.delete("a/b/k");

        assertThat(store.get("a/b/k")).isEmpty();
        assertThat(store.head("a/b/k")).isEmpty();
        assertThat(keys("")).isEmpty();
    }

    @Test
    void replacesOnlyTheExpectedVersion() {
        String first = store.replace("k", text("one"), null).orElseThrow();
        assertThat(store.replace("k", text("two"), null)).isEmpty();
        assertThat(store.get("k").orElseThrow().version()).isEqualTo(first);

        String second = store.replace("k", text("two"), first).orElseThrow();

        assertThat(store.replace("k", text("six"), first)).isEmpty();
        assertThat(store.replace("k", text("two"), first)).contains(second);
        assertThat(store.replace("absent", text("two"), second)).isEmpty();
        assertThat(textOf("k")).isEqualTo("two");
        assertThat(keys("")).containsExactly("k");
    }

    @Test
    void readsARangeIntoTheRemainingBytesOfAnyBuffer() {
        byte[] bytes = random(300_000);
        upload(store, "k", bytes);

        for (ByteBuffer into : List.of(ByteBuffer.allocate(200_010), ByteBuffer.allocateDirect(200_010))) {
            store.read("k", 100_000, into.position(7).limit(200_007));

            assertThat(into.hasRemaining()).isFalse();
            assertThat(into.position(7)).isEqualTo(ByteBuffer.wrap(bytes, 100_000, 200_000));
        }
    }

    @Test
    void aMissingOrShortObjectIsDamage() {
        upload(store, "k", random(100));
        upload(store, "empty", random(0));

        assertFault(Fault.Kind.CORRUPT, () -> read("gone", 0, 1), store.describe("gone"), "missing");
        assertFault(Fault.Kind.CORRUPT, () -> read("k", 90, 11), store.describe("k"), "fewer than 101 bytes");
        assertFault(Fault.Kind.CORRUPT, () -> read("k", 100, 1), store.describe("k"), "fewer than 101 bytes");
        assertFault(Fault.Kind.CORRUPT, () -> read("k", 500, 1), store.describe("k"), "fewer than 501 bytes");
        assertFault(Fault.Kind.CORRUPT, () -> read("empty", 0, 1), store.describe("empty"));
    }

    @Test
    void listsPastAThousandKeys() {
        inParallel(1_003, index -> store.replace("many/" + index, new byte[index % 7], null));
        upload(store, "other", text("x"));

        List<Listed> listed = new ArrayList<>();
        store.list("many/", listed::add);

        assertThat(listed.stream().map(object -> object.key() + " " + object.size()))
                .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 1_003)
                        .mapToObj(index -> "many/" + index + " " + index % 7)
                        .toList());
    }

    @Test
    void aPrefixIsTextAndNotAFolder() {
        List.of("db/trade/a", "db/trades/b/c", "db/quote/a", "db2").forEach(key -> upload(store, key, text(key)));

        assertThat(keys("db/trade")).containsExactlyInAnyOrder("db/trade/a", "db/trades/b/c");
        assertThat(keys("db/trade/")).containsExactly("db/trade/a");
        assertThat(keys("db")).hasSize(4);
        assertThat(keys("none/")).isEmpty();
        assertThat(store.head("db/trade")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"t/prtn_date=2026-01-05/1.parquet", "a b/c+d", "50%25/a&b?c#d"})
    void keysAreKeptAsTheyAre(String key) {
        upload(store, key, text(key));

        assertThat(keys(key)).containsExactly(key);
        assertThat(textOf(key)).isEqualTo(key);
        store.delete(key);
        assertThat(keys("")).isEmpty();
    }

    @Test
    void aMissingBucketIsNeverAMissingObject() {
        try (ObjectStore missing = openMissingBucket()) {
            List<ThrowingCallable> calls = List.of(
                    () -> missing.get("k"),
                    () -> missing.head("k"),
                    () -> missing.read("k", 0, ByteBuffer.allocate(1)),
                    () -> missing.replace("k", text("x"), "1"),
                    () -> missing.list("k", object -> {}));

            calls.forEach(call -> assertFault(Fault.Kind.IO, call, missing.describe("k"), "does not exist"));
        }
    }

    @Test
    void anInterruptIsKeptAndBreaksNothing() {
        upload(store, "k", text("x"));

        Thread.currentThread().interrupt();
        Throwable outcome = catchThrowable(() -> store.get("k"));

        assertThat(Thread.interrupted()).isTrue();
        assertThat(outcome == null || ((Fault) outcome).kind() == Fault.Kind.STATE)
                .isTrue();
        assertThat(textOf("k")).isEqualTo("x");
    }

    static void upload(ObjectStore to, String key, byte[] bytes) {
        try (Upload upload = to.upload(key)) {
            for (int at = 0; at < bytes.length; at += 50_001) {
                upload.write(ByteBuffer.wrap(bytes, at, Math.min(50_001, bytes.length - at)));
            }
            upload.commit();
        }
    }

    static void assertFault(Fault.Kind kind, ThrowingCallable call, String... words) {
        assertThatThrownBy(call)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        Fault.class, fault -> assertThat(fault.kind()).isEqualTo(kind));
    }

    static void inParallel(int count, IntConsumer work) {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            IntStream.range(0, count)
                    .mapToObj(index -> CompletableFuture.runAsync(() -> work.accept(index), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            threads.shutdownNow();
        }
    }

    /** The limit is only a guard against a hang. */
    static ConditionFactory await() {
        return Awaitility.await().pollInterval(Duration.ofMillis(20)).atMost(Duration.ofMinutes(2));
    }

    static byte[] random(int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(size).nextBytes(bytes);
        return bytes;
    }

    static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }

    String textOf(String key) {
        return new String(store.get(key).orElseThrow().bytes(), UTF_8);
    }

    List<String> keys(String prefix) {
        List<String> keys = new ArrayList<>();
        store.list(prefix, object -> keys.add(object.key()));
        return keys;
    }

    private void read(String key, long offset, int length) {
        store.read(key, offset, ByteBuffer.allocate(length));
    }
}
