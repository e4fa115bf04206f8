package dev.varve.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.varve.fault.Fault;
import dev.varve.memory.Native;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The machine's own file systems. */
public final class LocalDisk implements Disk {
    /** Closing any descriptor of a file drops the process's POSIX lock on it, so a held one is never opened again. */
    private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

    @Override
    public DiskFile create(Path file) {
        return attempt("create", file, () -> LocalFile.open(file, CREATE, TRUNCATE_EXISTING, READ, WRITE));
    }

    @Override
    public DiskFile edit(Path file) {
        return attempt("open", file, () -> LocalFile.open(file, READ, WRITE));
    }

    @Override
    public Optional<DiskFile> read(Path file) {
        return attempt("open", file, () -> {
            try {
                return Optional.of(LocalFile.open(file, READ));
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
        });
    }

    @Override
    public Mapping map(Path file, long offset, int length) {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = FileChannel.open(file, READ)) {
                    return new LocalMapping(channel.map(FileChannel.MapMode.READ_ONLY, offset, length));
                } catch (ClosedByInterruptException e) {
                    interrupted = true;
                } catch (IOException e) {
                    throw Fault.io("map", file, e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public OptionalLong size(Path file) {
        return attempt("read", file, () -> {
            try {
                return OptionalLong.of(Files.size(file));
            } catch (NoSuchFileException e) {
                return OptionalLong.empty();
            }
        });
    }

    @Override
    public OptionalLong fingerprint(Path file) {
        return attempt("read", file, () -> {
            try {
                BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
                return OptionalLong.of(31 * found.lastModifiedTime().to(TimeUnit.NANOSECONDS) + found.size());
            } catch (NoSuchFileException e) {
                return OptionalLong.empty();
            }
        });
    }

    @Override
    public long capacity(Path folder) {
        return attempt("measure", folder, () -> Files.getFileStore(folder).getTotalSpace());
    }

    @Override
    public boolean isFolder(Path path) {
        return Files.isDirectory(path);
    }

    @Override
    public List<String> list(Path folder) {
        return attempt("list", folder, () -> {
            List<String> names = new ArrayList<>();
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
                entries.forEach(entry -> names.add(String.valueOf(entry.getFileName())));
            } catch (NoSuchFileException e) {
                return List.of();
            }
            return names;
        });
    }

    @Override
    public void createFolder(Path folder) {
        try {
            Files.createDirectory(folder);
        } catch (IOException e) {
            if (!isFolder(folder)) {
                throw Fault.io("create", folder, e);
            }
        }
    }

    @Override
    public Path createScratch() {
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        return attempt("create a folder in", temporary, () -> Files.createTempDirectory(temporary, "varve-"));
    }

    @Override
    public void syncFolder(Path folder) {
        try (DiskFile handle = attempt("sync", folder, () -> LocalFile.open(folder, READ))) {
            handle.sync();
        }
    }

    @Override
    public void rename(Path from, Path to) {
        attempt("replace", to, () -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
    }

    @Override
    public boolean link(Path existing, Path name) {
        try {
            Files.createLink(name, existing);
            return true;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    @Override
    public boolean delete(Path path) {
        return attempt("delete", path, () -> {
            try {
                Files.deleteIfExists(path);
                return true;
            } catch (DirectoryNotEmptyException e) {
                return false;
            }
        });
    }

    @Override
    public Optional<Held> tryLock(Path file) {
        Path real =
                attempt("lock", file, () -> Folders.parent(file).toRealPath().resolve(file.getFileName()));
        if (!LOCKED.add(real)) {
            return Optional.empty();
        }
        LocalFile handle = null;
        boolean held = false;
        try {
            handle = attempt("lock", file, () -> LocalFile.open(file, CREATE, WRITE));
            LocalFile locked = handle;
            held = locked.tryLock();
            return held ? Optional.of(() -> unlock(real, locked)) : Optional.empty();
        } finally {
            if (!held) {
                unlock(real, handle);
            }
        }
    }

    private static void unlock(Path real, @Nullable LocalFile handle) {
        try {
            if (handle != null) {
                handle.close();
            }
        } finally {
            LOCKED.remove(real);
        }
    }

    @FunctionalInterface
    interface Operation<T> {
        T run() throws IOException;
    }

    static <T> T attempt(String verb, Path path, Operation<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw Fault.io(verb, path, e);
        }
    }

    private record LocalMapping(MappedByteBuffer bytes) implements Mapping {
        LocalMapping {
            bytes.order(ByteOrder.LITTLE_ENDIAN);
        }

        @Override
        public void close() {
            Native.unmap(bytes);
        }
    }
}
