package dev.varve;

import static java.util.stream.Collectors.joining;

import dev.varve.SimulatedNode.Copying;
import dev.varve.SimulatedNode.Fate;
import dev.varve.SimulatedNode.File;
import dev.varve.SimulatedNode.Folder;
import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A disk in memory that promises no more than {@link Disk} does. A copy of it at any instant can lose its power. */
final class SimulatedDisk implements Disk {
    /** What lies here is on another file system, so nothing can be linked into it. */
    static final Path FAR = Path.of("/far");

    private static final Pattern SYNC_HELPER = Pattern.compile(".*\\.(Folders\\.syncAfresh|LogWriter\\.\\w+)");

    /** Is called before each operation that changes something, with its name and its path. It may throw. */
    volatile BiConsumer<String, Path> hook = (operation, path) -> {};

    /** If set, a sync is made only where this accepts its place in the code. */
    volatile Predicate<String> syncs;

    private final Folder root;
    private final Set<Path> locks = new HashSet<>();
    private int handles;

    SimulatedDisk() {
        root = new Folder();
    }

    private SimulatedDisk(SimulatedDisk other, Copying copying) {
        root = (Folder) copying.of(other.root);
        syncs = other.syncs;
    }

    /** As the end of the process would leave it. */
    synchronized SimulatedDisk copy() {
        return new SimulatedDisk(this, new Copying(null, null));
    }

    synchronized SimulatedDisk afterPowerLoss(Fate fate, Random random) {
        return new SimulatedDisk(this, new Copying(fate, random));
    }

    synchronized int openHandles() {
        return handles + locks.size();
    }

    /** The files under a folder, and its folders that are empty. */
    synchronized List<Path> leaves(Path path) {
        if (find(path) instanceof Folder folder && !folder.seen.isEmpty()) {
            return folder.seen.keySet().stream()
                    .flatMap(name -> leaves(path.resolve(name)).stream())
                    .toList();
        }
        return find(path) == null ? List.of() : List.of(path);
    }

    synchronized byte[] bytes(Path file) {
        return file("read", file).seen.clone();
    }

    /** Changes a file where it is, as another program would. */
    synchronized void overwrite(Path file, byte[] bytes) {
        file("write", file).truncate(0);
        file("write", file).write(0, bytes);
    }

    /** Leaves a file as a failed sync does. */
    synchronized void failSync(Path path) {
        if (find(path) instanceof File file) {
            file.forgetDirty();
        }
    }

    /** Removes a file or a whole folder for good. */
    synchronized void lose(Path path) {
        if (find(path.getParent()) instanceof Folder parent) {
            parent.edit(name(path), null, new Object());
            parent.sync();
        }
    }

    @Override
    public synchronized DiskFile create(Path path) {
        hook.accept("create", path);
        made(path).truncate(0);
        return edit(path);
    }

    @Override
    public synchronized DiskFile edit(Path path) {
        return new Handle(path, file("open", path));
    }

    @Override
    public synchronized Optional<DiskFile> read(Path path) {
        return find(path) == null ? Optional.empty() : Optional.of(edit(path));
    }

    @Override
    public synchronized Mapping map(Path path, long offset, int length) {
        Arena arena = new Arena();
        ByteBuffer bytes =
                Buffer.slice(arena.allocate(length).put(0, file("map", path).seen, (int) offset, length), 0, length);
        return new Mapping() {
            @Override
            public ByteBuffer bytes() {
                return bytes;
            }

            @Override
            public void close() {
                arena.close();
            }
        };
    }

    @Override
    public synchronized OptionalLong size(Path path) {
        return find(path) == null
                ? OptionalLong.empty()
                : OptionalLong.of(find(path) instanceof File file ? file.seen.length : 0);
    }

    @Override
    public synchronized OptionalLong fingerprint(Path path) {
        return find(path) instanceof File file ? OptionalLong.of(file.writes) : OptionalLong.empty();
    }

    @Override
    public long capacity(Path folder) {
        return 1L << 40;
    }

    @Override
    public synchronized boolean isFolder(Path path) {
        return find(path) instanceof Folder;
    }

    @Override
    public synchronized List<String> list(Path path) {
        return find(path) instanceof Folder folder ? List.copyOf(folder.seen.keySet()) : List.of();
    }

    @Override
    public synchronized void createFolder(Path path) {
        if (!isFolder(path)) {
            hook.accept("createFolder", path);
            folder("create", path.getParent()).edit(name(path), new Folder(), new Object());
        }
    }

    @Override
    public Path createScratch() {
        Path scratch = Path.of("/scratch-" + UUID.randomUUID());
        createFolder(scratch);
        return scratch;
    }

    @Override
    public synchronized void syncFolder(Path path) {
        hook.accept("syncFolder", path);
        sync(folder("sync", path));
    }

    @Override
    public synchronized void rename(Path from, Path to) {
        hook.accept("rename", to);
        SimulatedNode node = Optional.ofNullable(find(from)).orElseThrow(() -> missing("rename", from));
        Object operation = new Object();
        folder("rename", to.getParent()).edit(name(to), node, operation);
        folder("rename", from.getParent()).edit(name(from), null, operation);
    }

    @Override
    public synchronized boolean link(Path existing, Path name) {
        if (existing.startsWith(FAR) != name.startsWith(FAR)) {
            return false;
        }
        hook.accept("link", name);
        folder("link", name.getParent()).edit(name(name), file("link", existing), new Object());
        return true;
    }

    @Override
    public synchronized boolean delete(Path path) {
        if (find(path) instanceof Folder folder && !folder.seen.isEmpty()) {
            return false;
        }
        if (find(path) != null) {
            hook.accept("delete", path);
            folder("delete", path.getParent()).edit(name(path), null, new Object());
        }
        return true;
    }

    @Override
    public synchronized Optional<Held> tryLock(Path path) {
        made(path);
        return locks.add(path) ? Optional.of(() -> unlock(path)) : Optional.empty();
    }

    private synchronized void unlock(Path path) {
        locks.remove(path);
    }

    private void sync(SimulatedNode node) {
        if (syncs == null || syncs.test(caller())) {
            node.sync();
        }
    }

    /** A log's syncs are told apart by who asks for them. */
    private static String caller() {
        List<StackWalker.StackFrame> frames = StackWalker.getInstance()
                .walk(all -> all.filter(frame -> frame.getClassName().startsWith("dev.varve")
                                && !frame.getClassName().contains("Simulated"))
                        .limit(8)
                        .toList());
        int last = (int) frames.stream()
                .takeWhile(frame -> SYNC_HELPER
                        .matcher(frame.getClassName() + "." + frame.getMethodName())
                        .matches())
                .count();
        return frames.subList(0, last + 1).stream()
                .map(frame -> frame.getFileName().replace(".java", ".")
                        + frame.getMethodName().replaceAll("lambda\\$|\\$\\d+", "") + ":" + frame.getLineNumber())
                .distinct()
                .collect(joining(" < "));
    }

    private File made(Path path) {
        if (find(path) == null) {
            folder("create", path.getParent()).edit(name(path), new File(), new Object());
        }
        return file("create", path);
    }

    private SimulatedNode find(Path path) {
        SimulatedNode node = root;
        for (Path name : path) {
            node = node instanceof Folder folder ? folder.seen.get(name.toString()) : null;
        }
        return node;
    }

    private File file(String verb, Path path) {
        if (find(path) instanceof File file) {
            return file;
        }
        throw missing(verb, path);
    }

    private Folder folder(String verb, Path path) {
        if (find(path) instanceof Folder folder) {
            return folder;
        }
        throw missing(verb, path);
    }

    private static Fault missing(String verb, Path path) {
        return Fault.io(verb, path, new NoSuchFileException(path.toString()));
    }

    private static String name(Path path) {
        return path.getFileName().toString();
    }

    private final class Handle implements DiskFile {
        private final Path path;
        private final File file;
        private boolean closed;

        Handle(Path path, File file) {
            this.path = path;
            this.file = file;
            handles++;
        }

        /** One that fails has written half. */
        @Override
        public void write(long offset, ByteBuffer bytes) {
            byte[] all = new byte[bytes.remaining()];
            bytes.get(all);
            change(
                    "write",
                    () -> file.write((int) offset, all),
                    () -> file.write((int) offset, Arrays.copyOf(all, all.length / 2)));
        }

        @Override
        public void read(long offset, ByteBuffer into) {
            synchronized (SimulatedDisk.this) {
                int from = (int) Math.min(offset, file.seen.length);
                into.put(file.seen, from, Math.min(into.remaining(), file.seen.length - from));
            }
        }

        @Override
        public long size() {
            synchronized (SimulatedDisk.this) {
                return file.seen.length;
            }
        }

        @Override
        public void truncate(long size) {
            change("truncate", () -> file.truncate((int) size), () -> {});
        }

        @Override
        public void sync() {
            change("sync", () -> SimulatedDisk.this.sync(file), file::forgetDirty);
        }

        @Override
        public void close() {
            synchronized (SimulatedDisk.this) {
                handles -= closed ? 0 : 1;
                closed = true;
            }
        }

        private void change(String operation, Runnable success, Runnable failure) {
            synchronized (SimulatedDisk.this) {
                if (closed) {
                    throw Fault.io(operation, path, new ClosedChannelException());
                }
                try {
                    hook.accept(operation, path);
                } catch (Fault fault) {
                    failure.run();
                    throw fault;
                }
                success.run();
            }
        }
    }
}
