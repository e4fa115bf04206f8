package dev.varve.journal;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The files of a journal. Each is named for the position of its first entry, so each leads to the next. */
public record JournalFiles(Disk disk, Path folder) {
    private static final String ENTRIES = ".journal";
    private static final String CHANGE = ".change";

    public Path startingAt(long position) {
        return named(position, ENTRIES);
    }

    /** Where the load or the delete at a position is recorded, until that has been archived. */
    public Path changeAt(long position) {
        return named(position, CHANGE);
    }

    /** The first positions of the files that are there, ascending. */
    public List<Long> list() {
        return positions(ENTRIES);
    }

    /** The positions of the changes that are recorded, ascending. */
    public List<Long> changes() {
        return positions(CHANGE);
    }

    /** Deletes the files that a committed checkpoint has made needless. */
    public void deleteThrough(long checkpoint) {
        list().stream()
                .filter(start -> start <= checkpoint)
                .map(this::startingAt)
                .forEach(disk::delete);
    }

    private Path named(long position, String ending) {
        return folder.resolve(String.format(Locale.ROOT, "%018d%s", position, ending));
    }

    private List<Long> positions(String ending) {
        return disk.list(folder).stream()
                .filter(name -> name.endsWith(ending))
                .map(name -> name.substring(0, name.length() - ending.length()))
                .filter(digits -> digits.matches("\\d{18}"))
                .map(Long::parseLong)
                .sorted()
                .toList();
    }
}
