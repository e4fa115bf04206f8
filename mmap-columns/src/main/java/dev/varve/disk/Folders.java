package dev.varve.disk;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Optional;

/** Sequences of {@link Disk} operations that several parts need. */
public final class Folders {
    private static final int PIECE_BYTES = 1 << 20;

    private Folders() {}

    public static Path parent(Path path) {
        return requireNonNull(path.getParent(), "a path with a parent");
    }

    /** Makes a folder and its missing ancestors, durably. */
    public static void create(Disk disk, Path folder) {
        if (folder.getParent() == null) {
            return;
        }
        if (!disk.isFolder(parent(folder))) {
            create(disk, parent(folder));
        } else if (!disk.isFolder(folder)) {
            syncName(disk, parent(folder));
        }
        disk.createFolder(folder);
        disk.syncFolder(parent(folder));
    }

    /** Whoever made the folder may have ended before this. Where its parent may not be read, that was not Varve. */
    private static void syncName(Disk disk, Path folder) {
        try {
            Optional.ofNullable(folder.getParent()).ifPresent(disk::syncFolder);
        } catch (Fault fault) {
            if (!(fault.getCause() instanceof AccessDeniedException)) {
                throw fault;
            }
        }
    }

    /** Deletes a folder that Varve made, and all in it. */
    public static void deleteTree(Disk disk, Path path) {
        if (!disk.delete(path)) {
            disk.list(path).forEach(name -> deleteTree(disk, path.resolve(name)));
            disk.delete(path);
        }
    }

    /** Replaces a small file durably. A crash leaves the old content or the new. */
    public static void replace(Disk disk, Path file, ByteBuffer content) {
        replace(disk, file, draftOf(file), content);
    }

    /** With a draft of another name, in the same folder. */
    public static void replace(Disk disk, Path file, Path draft, ByteBuffer content) {
        try (DiskFile out = disk.create(draft)) {
            out.write(0, content);
            out.sync();
        }
        disk.rename(draft, file);
        disk.syncFolder(parent(file));
    }

    /**
     * Makes a file durable that an earlier writer may have failed to sync from some offset on. The system would still
     * show those bytes, and yet never write them, so they are written again.
     */
    public static void syncAfresh(Disk disk, Path file, long from) {
        try (DiskFile open = disk.edit(file)) {
            long size = open.size();
            ByteBuffer piece = ByteBuffer.allocate((int) Math.min(PIECE_BYTES, Math.max(0, size - from)));
            for (long at = from; at < size; at += piece.capacity()) {
                open.read(at, piece.clear());
                open.write(at, piece.flip());
            }
            open.sync();
        }
    }

    /** Where a file is written before it takes its name. */
    public static Path draftOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".new");
    }

    /** The whole of a file that should be no longer than {@code limit}; empty if there is none. */
    public static Optional<ByteBuffer> readAll(Disk disk, Path file, int limit) {
        return disk.read(file).map(handle -> {
            try (handle) {
                long size = handle.size();
                if (size > limit) {
                    throw Fault.corrupt(file, "it has " + size + " bytes, where at most " + limit + " were written");
                }
                ByteBuffer bytes = ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
                handle.read(0, bytes);
                return bytes.flip();
            }
        });
    }

    /**
     * A piece of a path that is safe on any file system and still hints at {@code name}. Several names may share one.
     */
    public static String label(String name) {
        String safe = name.replaceAll("[^A-Za-z0-9_-]", "_");
        return safe.substring(0, Math.min(safe.length(), 64));
    }
}
