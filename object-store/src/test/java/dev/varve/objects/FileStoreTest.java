package dev.varve.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore.Content;
import dev.varve.objects.ObjectStore.Upload;
import dev.varve.policy.Store;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileStoreTest extends ObjectStoreContract {
    private static final Disk DISK = new LocalDisk();
    private static final int ROUNDS = 40;

    @TempDir
    private Path folder;

    @Override
    ObjectStore openEmptyBucket() {
        return open(folder, DISK);
    }

    @Override
    ObjectStore openMissingBucket() {
        return open(folder.resolve("not/yet"), DISK);
    }

    @Override
    boolean hasUnfinished(String key) {
        return DISK.list(folder.resolve(key).getParent()).stream().anyMatch(name -> name.contains(Digests.label(key)));
    }

    @Test
    void makesItsFolderOnTheFirstWrite() {
        try (ObjectStore fresh = openMissingBucket()) {
            fresh.delete("a/k");
            assertThat(folder).isEmptyDirectory();

            upload(fresh, "a/k", text("x"));
        }

        assertThat(folder.resolve("not/yet/a/k")).hasContent("x");
    }

    @Test
    void removesFoldersThatBecomeEmpty() {
        upload(store, "a/b/c/k", text("x"));
        upload(store, "a/k", text("x"));

        store.delete("a/b/c/k");
        store.upload("d/k").close();

        assertThat(DISK.list(folder.resolve("a"))).containsExactly("k");
        assertThat(folder.resolve("d")).doesNotExist();
    }

    @Test
    void writersAndDeletersShareAFolder() {
        inParallel(100, index -> {
            upload(store, "a/b/" + index, text("x"));
            store.delete("a/b/" + index);
        });

        assertThat(folder.resolve("a")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"../k", "a/../../k", "/k", "a//k", "a/", "", ".", "a\0b", ".varve~lock"})
    void refusesAKeyThatIsNotAPlainPathInTheFolder(String key) {
        try (ObjectStore inner = open(folder.resolve("inner"), DISK)) {
            assertFault(Fault.Kind.IO, () -> inner.upload(key), "cannot be part of a key");
            assertFault(Fault.Kind.IO, () -> inner.get(key), "cannot be part of a key");
            assertFault(Fault.Kind.IO, () -> inner.delete(key), "cannot be part of a key");
        }

        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aCommitSyncsTheBytesAndThenTheName() {
        WatchedDisk watched = new WatchedDisk();
        try (Upload upload = open(folder, watched.disk).upload("k")) {
            watched.calls.clear();
            upload.commit();
        }

        assertThat(watched.calls)
                .filteredOn(Set.of("sync", "rename", "syncFolder")::contains)
                .containsExactly("sync", "rename", "syncFolder");
    }

    @ParameterizedTest
    @ValueSource(strings = {"write", "sync", "rename"})
    void aFailedUploadCannotBeCommitted(String step) {
        WatchedDisk watched = new WatchedDisk();
        try (Upload upload = open(folder, watched.disk).upload("k")) {
            watched.failing.add(step);
            assertFault(
                    Fault.Kind.IO,
                    () -> {
                        upload.write(ByteBuffer.allocate(1));
                        upload.commit();
                    },
                    step);
            watched.failing.clear();

            assertFault(Fault.Kind.STATE, upload::commit, "has ended");
        }

        assertThat(keys("")).isEmpty();
        assertThat(hasUnfinished("k")).isFalse();
    }

    @Test
    void refusesAHugeWholeObject() throws IOException {
        try (RandomAccessFile sparse = new RandomAccessFile(folder.resolve("k").toFile(), "rw")) {
            sparse.setLength(ObjectStore.MOST_WHOLE_BYTES + 1L);
        }

        assertFault(Fault.Kind.IO, () -> store.get("k"), "at most 1 GiB");
    }

    @Test
    void twoProcessesLoseNoUpdate() throws Exception {
        store.replace("k", text(""), null);
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Appending.class.getName(),
                        folder.toString(),
                        "b")
                .redirectErrorStream(true)
                .start();
        try {
            await().until(() -> textOf("k").contains("b") || !other.isAlive());
            Appending.main(new String[] {folder.toString(), "a"});
            assertThat(other.waitFor()).isZero();
        } finally {
            other.destroyForcibly();
        }

        assertThat(textOf("k")).hasSize(2 * ROUNDS).contains("a", "b");
    }

    private static ObjectStore open(Path root, Disk disk) {
        return ObjectStores.open(new Store.Remote(Store.Service.FILE, root.toString(), ""), Map.of(), disk);
    }

    /** Adds its letter to an object, again and again. */
    static final class Appending {
        private Appending() {}

        public static void main(String[] args) {
            try (ObjectStore shared = open(Path.of(args[0]), DISK)) {
                for (int done = 0; done < ROUNDS; ) {
                    Content old = shared.get("k").orElseThrow();
                    byte[] longer = text(new String(old.bytes(), UTF_8) + args[1]);
                    done += shared.replace("k", longer, old.version()).isPresent() ? 1 : 0;
                }
            }
        }
    }
}
