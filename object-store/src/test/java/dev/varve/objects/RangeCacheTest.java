package dev.varve.objects;

import static dev.varve.objects.ObjectStoreContract.inParallel;
import static dev.varve.objects.ObjectStoreContract.random;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeCacheTest {
    /** Takes one block. */
    private static final byte[] BYTES = random(4_000);

    private static final int BLOCK = 4096;

    private final WatchedDisk watched = new WatchedDisk();

    @TempDir
    private Path root;

    @Test
    void hitsOnlyTheRangeThatWasPut() {
        RangeCache cache = cache(10);
        ByteBuffer given = ByteBuffer.wrap(BYTES);
        cache.put("../s3://a b/\0", 7, given);
        ByteBuffer into = ByteBuffer.allocateDirect(4_010).position(10);

        assertThat(cache.read("other", 7, into)).isFalse();
        assertThat(cache.read("../s3://a b/\0", 8, into)).isFalse();
        assertThat(cache.read("../s3://a b/\0", 7, ByteBuffer.allocate(3_999))).isFalse();
        assertThat(cache.read("../s3://a b/\0", 7, into)).isTrue();

        assertThat(into.hasRemaining()).isFalse();
        assertThat(into.position(10)).isEqualTo(given).isEqualTo(ByteBuffer.wrap(BYTES));
        assertThat(watched.calls).doesNotContain("sync", "syncFolder");
    }

    @Test
    void dropsTheLeastRecentlyUsed() {
        RangeCache cache = cache(3);
        put(cache, "a", "b", "c");
        assertThat(has(cache, "a")).isTrue();

        put(cache, "d");

        assertThat(List.of("a", "b", "c", "d"))
                .filteredOn(name -> has(cache, name))
                .containsExactly("a", "c", "d");
    }

    @Test
    void survivesARestartAndKeepsToANewBound() {
        try (RangeCache first = cache(5)) {
            put(first, "a", "b", "c", "d");
        }
        RangeCache second = cache(2);
        assertThat(has(second, "b")).isTrue();

        put(second, "e");

        assertThat(files()).hasSize(2);
        assertThat(has(second, "b") && has(second, "e")).isTrue();
    }

    @Test
    void aDamagedCutOrSwappedEntryIsAMissUntilItIsPutAgain() throws IOException {
        RangeCache cache = cache(5);
        put(cache, "other");
        byte[] swapped = Files.readAllBytes(files().get(0));
        cache.forget("other");
        put(cache, "a");
        Path file = files().get(0);
        byte[] flipped = Files.readAllBytes(file);
        byte[] cut = Arrays.copyOf(flipped, flipped.length - 1);
        flipped[100] ^= 1;

        for (byte[] damaged : List.of(flipped, cut, swapped, new byte[0])) {
            Files.write(file, damaged);
            ByteBuffer into = ByteBuffer.allocate(BYTES.length);

            assertThat(cache.read("a", 0, into)).isFalse();
            assertThat(into).isEqualTo(ByteBuffer.allocate(BYTES.length));
            put(cache, "a");
            assertThat(has(cache, "a")).isTrue();
        }
    }

    @Test
    void forgetsEveryRangeOfOneNameWhoeverPutIt() {
        RangeCache cache = cache(5);
        put(cache, "a", "b");
        cache(5).put("a", 9, ByteBuffer.wrap(BYTES));

        cache.forget("a");

        assertThat(files()).hasSize(1);
        assertThat(has(cache, "b")).isTrue();
    }

    @Test
    void leavesOtherFilesAlone() throws IOException {
        Path foreign = Files.createDirectories(folder()).resolve(Digests.label("a") + "-notes.range");
        Files.write(foreign, new byte[10 * BLOCK]);
        RangeCache cache = cache(1);

        put(cache, "b", "a");
        cache.forget("a");

        assertThat(files()).containsExactly(foreign);
    }

    @Test
    void writesNothingWhenItIsOffOrTheRangeIsTooLarge() {
        put(cache(0), "a");
        cache(1).put("a", 0, ByteBuffer.allocate(BLOCK + 1));

        assertThat(has(cache(1), "a")).isFalse();
        assertThat(root).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"createFolder", "create", "write", "list"})
    void aFailingDiskMeansNoCaching(String step) {
        RangeCache cache = cache(5);
        watched.failing.add(step);

        put(cache, "a");
        cache.forget("b");

        assertThat(files()).isEmpty();
        watched.failing.clear();
        put(cache, "a");
        assertThat(has(cache, "a")).isTrue();
        watched.failing.add("read");
        assertThat(has(cache, "a")).isFalse();
    }

    @Test
    void cachesThatShareAFolderGiveRightBytesAndShareTheBound() {
        List<RangeCache> caches = List.of(cache(32), cache(32));

        inParallel(2_000, index -> {
            RangeCache cache = caches.get(index % 2);
            byte[] bytes = random(3_000 + index * 31 % 97);
            ByteBuffer into = ByteBuffer.allocate(bytes.length);
            if (cache.read("k", bytes.length, into)) {
                assertThat(into.array()).isEqualTo(bytes);
            } else {
                cache.put("k", bytes.length, ByteBuffer.wrap(bytes));
            }
        });
        for (int index = 0; index < 100; index++) {
            put(caches.get(index % 2), "late" + index);
        }

        assertThat(files()).hasSizeBetween(16, 32 + 32 / 16 + 1);
    }

    private RangeCache cache(int blocks) {
        return new RangeCache(watched.disk, folder(), (long) blocks * BLOCK);
    }

    private Path folder() {
        return root.resolve("made/later");
    }

    private List<Path> files() {
        return new LocalDisk().list(folder()).stream().map(folder()::resolve).toList();
    }

    private static void put(RangeCache cache, String... names) {
        for (String name : names) {
            cache.put(name, 0, ByteBuffer.wrap(BYTES));
        }
    }

    private static boolean has(RangeCache cache, String name) {
        ByteBuffer into = ByteBuffer.allocate(BYTES.length);
        return cache.read(name, 0, into) && Arrays.equals(into.array(), BYTES);
    }
}
