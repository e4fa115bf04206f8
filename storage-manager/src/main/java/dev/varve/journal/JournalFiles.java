package dev.varve.journal;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of a journal. Each is named for the position of its first entry, so each leads to the next. */
public record JournalFiles(Disk disk, Path folder) {
    /** How the name starts of a folder to which a restore or a rebuild has moved what it found. */
    public static final String SET_ASIDE = "unrecovered-";

    private static final Pattern ENTRIES = Pattern.compile("(\\d{18})\\.journal");
    private static final Pattern CHANGE = Pattern.compile("(\\d{18})_(\\d{18})\\.change");

    /**
     * The record of a load or a delete, which is kept here until it has been archived.
     *
     * @param previous the position of the one that was committed before it, so any marker between the two changed
     *     nothing
     */
    public record Recorded(long position, long previous, Path path) {}

    public Path startingAt(long position) {
        return folder.resolve(String.format(Locale.ROOT, "%018d.journal", position));
    }

    public Path changeAt(long position, long previous) {
        return folder.resolve(String.format(Locale.ROOT, "%018d_%018d.change", position, previous));
    }

    /** The first positions of the files that are there, ascending. */
    public List<Long> list() {
        return matching(ENTRIES).map(name -> Long.parseLong(name.group(1))).toList();
    }

    /** Ascending. */
    public List<Recorded> changes() {
        return matching(CHANGE)
                .map(name -> new Recorded(
                        Long.parseLong(name.group(1)), Long.parseLong(name.group(2)), folder.resolve(name.group())))
                .toList();
    }

    /** That of a marker whose change was committed. */
    public Optional<Path> recordOf(long marker, long lastChange) {
        return changes().stream()
                .filter(change -> change.position() == marker && marker <= lastChange)
                .map(Recorded::path)
                .findFirst();
    }

    /** Whether a marker that is no longer undecided is known to have changed nothing. */
    public boolean isVoid(long marker, long lastChange) {
        return marker > lastChange
                || changes().stream().anyMatch(change -> change.previous() < marker && marker < change.position());
    }

    /** Deletes the files that a committed checkpoint has made needless. */
    public void deleteThrough(long checkpoint) {
        list().stream()
                .filter(start -> start <= checkpoint)
                .map(this::startingAt)
                .forEach(disk::delete);
    }

    public void deleteChanges(LongPredicate positions) {
        changes().stream()
                .filter(change -> positions.test(change.position()))
                .map(Recorded::path)
                .forEach(disk::delete);
    }

    private Stream<Matcher> matching(Pattern pattern) {
        return disk.list(folder).stream().sorted().map(pattern::matcher).filter(Matcher::matches);
    }
}
