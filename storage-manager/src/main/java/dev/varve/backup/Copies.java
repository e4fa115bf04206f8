package dev.varve.backup;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Copies files that never change: as hard links, or byte by byte where a file system allows none. */
public final class Copies {
    private static final int PIECE_BYTES = 1 << 20;

    private Copies() {}

    /** Copies the files of each folder to another, which is made if need be. All is durable on return. */
    public static void ofFolders(Disk disk, Map<Path, Path> targets) {
        Set<Path> changed = new HashSet<>();
        targets.values().forEach(folder -> make(disk, folder, changed));
        Workers.ALL_CORES.withSpare().forEach(List.copyOf(targets.entrySet()), folders -> {
            for (String name : disk.list(folders.getKey())) {
                copy(disk, folders.getKey().resolve(name), folders.getValue().resolve(name));
            }
        });
        changed.addAll(targets.values());
        Workers.ALL_CORES.withSpare().forEach(List.copyOf(changed), folder -> disk.syncFolder(folder));
    }

    private static void make(Disk disk, Path folder, Set<Path> changed) {
        if (!disk.isFolder(folder)) {
            make(disk, Folders.parent(folder), changed);
            disk.createFolder(folder);
            changed.add(Folders.parent(folder));
        }
    }

    /** What an earlier attempt left may be a link to the source, and must not be written through. */
    private static void copy(Disk disk, Path from, Path to) {
        disk.delete(to);
        if (disk.link(from, to)) {
            return;
        }
        try (DiskFile out = disk.create(to)) {
            read(disk, from, piece -> out.write(out.size(), piece));
            out.sync();
        }
    }

    /** Hands over a file in pieces, each of which is valid only during its call. */
    public static void read(Disk disk, Path from, Consumer<ByteBuffer> sink) {
        try (DiskFile in = disk.read(from).orElseThrow(() -> Fault.corrupt(from, "it is missing"))) {
            long size = in.size();
            ByteBuffer piece = ByteBuffer.allocate((int) Math.min(size, PIECE_BYTES));
            for (long offset = 0; offset < size; offset += piece.capacity()) {
                in.read(offset, piece.clear());
                sink.accept(piece.flip());
            }
        }
    }
}
