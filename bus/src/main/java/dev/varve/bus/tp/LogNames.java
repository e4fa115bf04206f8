package dev.varve.bus.tp;

import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds a tickerplant's logs, from the name that it gives its present one. */
record LogNames(Path current, LocalDate today) {
    /** The tickerplant's own path may be relative to its folder, or on another machine. */
    static Path locate(String handle, Map<String, String> properties) {
        Path named = Path.of(handle.replaceFirst("^:", ""));
        String folder = properties.get("logDir");
        return (folder == null ? named : Path.of(folder).resolve(String.valueOf(named.getFileName()))).toAbsolutePath();
    }

    /** Empty if the names have no dates. */
    Optional<Path> of(LocalDate day) {
        String name = String.valueOf(current.getFileName());
        return Stream.of(".", "-", "")
                .filter(separator -> name.contains(today.toString().replace("-", separator)))
                .map(separator -> name.replace(
                        today.toString().replace("-", separator), day.toString().replace("-", separator)))
                .map(current::resolveSibling)
                .findFirst();
    }

    /** Whether a day's log is there under a longer name, as gzip leaves it. */
    boolean isPutAway(LocalDate day, Disk disk) {
        return of(day).filter(log -> disk.list(Folders.parent(log)).stream()
                        .anyMatch(name -> name.startsWith(String.valueOf(log.getFileName()))))
                .isPresent();
    }
}
