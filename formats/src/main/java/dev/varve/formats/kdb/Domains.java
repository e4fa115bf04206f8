package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sym files of a database, each read when it is first named. */
final class Domains {
    private final Disk disk;
    private final List<Path> folders;
    private final Arena arena;
    private final Map<String, Domain> read = new HashMap<>();
    private final Set<String> reading = new HashSet<>();

    /** A sym file is taken from the first of the folders that has it. */
    Domains(Disk disk, List<Path> folders, Arena arena) {
        this.disk = disk;
        this.folders = folders;
        this.arena = arena;
    }

    /** For messages, which have no enumerations. */
    static Domains none() {
        return new Domains(new LocalDisk(), List.of(), new Arena());
    }

    Domain named(byte[] bytes, Cursor user) {
        String name = Layouts.fileName(bytes, user.name());
        Domain known = read.get(name);
        if (known != null) {
            return known;
        }
        Path file = folders.stream()
                .map(folder -> folder.resolve(name))
                .filter(path -> disk.size(disk.isFolder(path) ? path.resolve(".d") : path)
                        .isPresent())
                .findFirst()
                .orElseThrow(() -> Fault.input(
                        user.name() + " needs the sym file " + folders.get(0).resolve(name) + ", which is missing"));
        if (!reading.add(name)) {
            throw Fault.input(file + " is damaged: it is enumerated over itself");
        }
        try {
            Domain domain = new Domain(disk, file, this, arena);
            read.put(name, domain);
            return domain;
        } finally {
            reading.remove(name);
        }
    }
}
