package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sym files of a database, each read when it is first named. */
final class Domains {
    private final Disk disk;
    private final List<Path> folders;
    private final Arena arena;
    private final Map<String, Domain> read = new HashMap<>();

    /** A sym file is taken from the first of the folders that has it. */
    Domains(Disk disk, List<Path> folders, Arena arena) {
        this.disk = disk;
        this.folders = folders;
        this.arena = arena;
    }

    Domain named(byte[] bytes, Cursor user) {
        return read.computeIfAbsent(
                Layouts.fileName(bytes, user.name()),
                name -> new Domain(
                        disk,
                        folders.stream()
                                .map(folder -> folder.resolve(name))
                                .filter(file -> disk.size(file).isPresent() && !disk.isFolder(file))
                                .findFirst()
                                .orElseThrow(() -> Fault.input(user.name() + " needs the sym file "
                                        + folders.get(0).resolve(name) + ", which is missing")),
                        arena));
    }
}
