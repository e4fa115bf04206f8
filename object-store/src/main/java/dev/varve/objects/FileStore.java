package dev.varve.objects;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore.Content;
import dev.varve.objects.ObjectStore.Listed;
import dev.varve.objects.ObjectStore.Upload;
import java.nio.ByteBuffer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder that plays a bucket. An object is written as a draft beside its place, synced and renamed. Every change of
 * names is made under one lock, so that a condition still holds at the rename, and no folder is removed as empty just
 * as a draft is put in it. Readers take no lock.
 */
final class FileStore implements ObjectStore {
    private static final Logger LOG = LoggerFactory.getLogger(FileStore.class);

    /** Starts the names of drafts and the lock. Other engines skip names that start with a dot. */
    private static final String HIDDEN = ".varve~";

    private final Disk disk;
    private final Path root;
    private final FolderLock lock;

    FileStore(Disk disk, Path root) {
        this.disk = disk;
        this.root = root.toAbsolutePath();
        this.lock = new FolderLock(disk, this.root.resolve(HIDDEN + "lock"));
    }

    @Override
    public Upload upload(String key) {
        return draft(key);
    }

    @Override
    public Optional<String> replace(String key, byte[] bytes, @Nullable String expectedVersion) {
        if (expectedVersion != null) {
            requireRoot(key);
        }
        Path target = path(key);
        String version = FileVersion.of(bytes);
        Folders.create(disk, root);
        return lock.call(() -> {
            boolean expected = head(key)
                    .map(Listed::version)
                    .map(found -> found.equals(expectedVersion) || found.equals(version))
                    .orElse(expectedVersion == null);
            if (expected) {
                makeParents(target);
                // Under the lock one name serves for every draft, so one that a crash leaves is used again.
                Folders.replace(disk, target, target.resolveSibling(draftPrefix(key)), ByteBuffer.wrap(bytes));
            }
            return Optional.of(version).filter(stored -> expected);
        });
    }

    @Override
    public Optional<Content> get(String key) {
        return open(key).map(file -> {
            try (file) {
                long size = file.size();
                if (size > MOST_WHOLE_BYTES) {
                    throw Faults.tooLarge(describe(key), size);
                }
                byte[] bytes = new byte[(int) size];
                fill(key, file, 0, ByteBuffer.wrap(bytes));
                return new Content(bytes, FileVersion.of(bytes));
            }
        });
    }

    @Override
    public void read(String key, long offset, ByteBuffer into) {
        if (into.hasRemaining()) {
            try (DiskFile file = open(key).orElseThrow(() -> Faults.missing(describe(key)))) {
                fill(key, file, offset, into);
            }
        }
    }

    /** Reads the whole file, for its version. */
    @Override
    public Optional<Listed> head(String key) {
        return open(key).map(file -> {
            try (file) {
                return new Listed(key, file.size(), FileVersion.of(file));
            }
        });
    }

    @Override
    public void list(String prefix, Consumer<Listed> each) {
        requireRoot(prefix);
        int slash = prefix.lastIndexOf('/');
        Path folder = slash < 0 ? root : path(prefix.substring(0, slash));
        if (disk.isFolder(folder)) {
            walk(folder, prefix.substring(0, slash + 1), prefix, each);
        }
    }

    @Override
    public void delete(String key) {
        Path file = path(key);
        Path folder = Folders.parent(file);
        if (!disk.isFolder(root)) {
            return;
        }
        lock.run(() -> {
            if (disk.isFolder(folder)) {
                String drafts = draftPrefix(key);
                disk.list(folder).stream()
                        .filter(name -> name.startsWith(drafts))
                        .forEach(name -> disk.delete(folder.resolve(name)));
                disk.delete(file);
            }
            disk.syncFolder(prune(folder));
        });
    }

    @Override
    public String describe(String key) {
        return "file://" + root + "/" + key;
    }

    @Override
    public void close() {}

    private void walk(Path folder, String folderKey, String prefix, Consumer<Listed> each) {
        for (String name : disk.list(folder).stream().sorted().toList()) {
            String key = folderKey + name;
            if (name.startsWith(HIDDEN) || !key.startsWith(prefix)) {
                continue;
            }
            Path path = folder.resolve(name);
            if (disk.isFolder(path)) {
                walk(path, key + "/", prefix, each);
            } else {
                disk.size(path).ifPresent(size -> each.accept(new Listed(key, size, "")));
            }
        }
    }

    private Optional<DiskFile> open(String key) {
        Path path = path(key);
        Optional<DiskFile> file = disk.isFolder(path) ? Optional.empty() : disk.read(path);
        if (file.isEmpty()) {
            requireRoot(key);
        }
        return file;
    }

    private void fill(String key, DiskFile file, long offset, ByteBuffer into) {
        long end = offset + into.remaining();
        file.read(offset, into);
        if (into.hasRemaining()) {
            throw Faults.tooShort(describe(key), end);
        }
    }

    private void requireRoot(String key) {
        if (!disk.isFolder(root)) {
            throw Faults.cannot("read", describe(key), "the folder " + root + " does not exist", null);
        }
    }

    private Path path(String key) {
        Path path = root;
        for (String name : key.split("/", -1)) {
            if (!isPlain(name)) {
                throw Faults.cannot("use", describe(key), "'" + name + "' cannot be part of a key in a folder", null);
            }
            path = path.resolve(name);
        }
        return path;
    }

    private boolean isPlain(String name) {
        try {
            return !name.equals(".")
                    && !name.equals("..")
                    && !name.startsWith(HIDDEN)
                    && root.equals(root.resolve(name).getParent());
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /** Removes a folder and its ancestors while they are empty, and returns the first that stays. */
    private Path prune(Path folder) {
        Path at = folder;
        while (!at.equals(root) && (!disk.isFolder(at) || disk.delete(at))) {
            at = Folders.parent(at);
        }
        return at;
    }

    private static String draftPrefix(String key) {
        return HIDDEN + Digests.label(key) + "-";
    }

    private Draft draft(String key) {
        Path target = path(key);
        Path path = target.resolveSibling(draftPrefix(key) + UUID.randomUUID());
        Folders.create(disk, root);
        return lock.call(() -> {
            makeParents(target);
            return new Draft(key, path, disk.create(path));
        });
    }

    /** Folders that exist are synced too: whoever made them may have failed before doing so. */
    private void makeParents(Path target) {
        Path folder = root;
        for (int depth = root.getNameCount(); depth < target.getNameCount() - 1; depth++) {
            folder = folder.resolve(target.getName(depth));
            Folders.create(disk, folder);
        }
    }

    private final class Draft implements Upload {
        private final String key;
        private final Path path;
        private final DiskFile file;
        private long size;
        private boolean writable = true;
        private boolean gone;

        Draft(String key, Path path, DiskFile file) {
            this.key = key;
            this.path = path;
            this.file = file;
        }

        @Override
        public void write(ByteBuffer bytes) {
            begin();
            int length = bytes.remaining();
            file.write(size, bytes);
            size += length;
            writable = true;
        }

        @Override
        public void commit() {

            begin();
            file.sync();
            file.close();
            lock.run(() -> {
                disk.rename(path, path(key));
                disk.syncFolder(Folders.parent(path));
                gone = true;
            });
        }

        @Override
        public void close() {
            writable = false;
            if (gone) {
                return;
            }
            gone = true;
            try {
                file.close();
                lock.run(() -> {
                    disk.delete(path);
                    prune(Folders.parent(path));
                });
            } catch (Fault e) {
                LOG.warn("a draft of {} is left behind: {}", describe(key), e.getMessage());
            }
        }

        /** A step that fails leaves the draft unwritable. */
        private void begin() {
            if (!writable) {
                throw Faults.uploadEnded(describe(key));
            }
            writable = false;
        }
    }
}
