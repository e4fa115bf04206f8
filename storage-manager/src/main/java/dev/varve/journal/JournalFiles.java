package dev.varve.journal;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of a journal. Each is named for the position of its first entry, so each leads to the next. */
record JournalFiles(Disk disk, Path folder) {
    private static final Pattern NAME = Pattern.compile("(\\d{18})\\.journal");

    Path startingAt(long position) {
        return folder.resolve(String.format(Locale.ROOT, "%018d.journal", position));
    }

    /** The first positions of the files that are there, ascending. */
    List<Long> list() {
        return disk.list(folder).stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .map(name -> Long.parseLong(name.group(1)))
                .sorted()
                .toList();
    }
}
