package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where a database's tables are, in any of the ways that kdb+ and the Storage Manager lay them out. */
final class Layouts {
    private static final Pattern PARTITION = Pattern.compile("(\\d{4})\\.(\\d\\d)(?:\\.(\\d\\d))?|(-?\\d{1,19})");

    /** The Storage Manager numbers each version of a table's folder. */
    private static final Pattern VERSIONED = Pattern.compile("(.+)\\.(\\d{1,9})");

    private static final int MOST_PAR_BYTES = 1 << 20;

    /** A splayed table's folder or a flat table's file. */
    record Stored(
            Path path, @Nullable LocalDate date, @Nullable Long number) {}

    private final Disk disk;
    private final Map<String, List<Stored>> tables = new TreeMap<>();
    private final List<Path> symFolders = new ArrayList<>();

    Layouts(Disk disk, Path path) {
        this.disk = disk;
        if (isTable(path)) {
            tables.put(String.valueOf(path.getFileName()), List.of(new Stored(path, null, null)));
            Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                    .limit(2)
                    .forEach(symFolders::add);
        } else if (disk.isFolder(path.resolve("hdb/data")) || disk.isFolder(path.resolve("hdb/current"))) {
            mount(path.resolve("hdb"));
            intraday(path.resolve("idb/data"));
        } else if (disk.isFolder(path)) {
            mount(path);
        }
    }

    /** A name that one file gives for another must stay in its folder. */
    static String fileName(byte[] bytes, Object namedIn) {
        String name = new String(bytes, UTF_8);
        if (name.matches("\\.{0,2}")
                || name.length() > 255
                || name.chars().anyMatch(c -> c == '/' || c == '\\' || c == 0xFFFD)) {
            throw Fault.input(namedIn + " is damaged: it has a name that cannot be a file's");
        }
        return name;
    }

    Map<String, List<Stored>> tables() {
        return tables;
    }

    List<Path> symFolders() {
        return symFolders;
    }

    /** The Storage Manager's {@code current} says which versions count, but is a link that breaks when it is copied. */
    private void mount(Path base) {
        Path root = Stream.of(base, base.resolve("current"), base.resolve("data"))
                .filter(folder -> !partitions(folder).isEmpty())
                .findFirst()
                .orElse(base);
        symFolders.addAll(List.of(
                root,
                base.resolveSibling("idb/data"),
                base.resolve("../../idb/data").normalize()));
        add(root, null, null);
        List<Path> partitions = partitions(root);
        boolean years = partitions.stream()
                .allMatch(folder -> String.valueOf(folder.getFileName()).matches("\\d{4}"));
        for (Path folder : partitions) {
            String name = String.valueOf(folder.getFileName());
            LocalDate date = years || name.contains(".") ? date(folder) : null;
            add(folder, date, date == null ? number(folder) : null);
        }
    }

    private void intraday(Path data) {
        for (Path day : partitions(data)) {
            partitions(day).forEach(ordinal -> add(ordinal, date(day), null));
        }
    }

    private List<Path> partitions(Path root) {
        return segments(root).stream()
                .flatMap(segment -> disk.list(segment).stream()
                        .filter(PARTITION.asMatchPredicate())
                        .map(segment::resolve))
                .filter(disk::isFolder)
                .sorted(Comparator.comparing(
                        folder -> String.valueOf(folder.getFileName()),
                        Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder())))
                .toList();
    }

    private List<Path> segments(Path root) {
        if (!disk.isFolder(root)) {
            return List.of();
        }
        Path par = root.resolve("par.txt");
        return Folders.readAll(disk, par, MOST_PAR_BYTES)
                .map(text -> UTF_8.decode(text)
                        .toString()
                        .replace("\uFEFF", "")
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty())
                        .map(line -> segment(par, line))
                        .toList())
                .orElse(List.of(root));
    }

    private Path segment(Path par, String line) {
        if (line.contains("://") || line.contains("\0") || !disk.isFolder(par.resolveSibling(line))) {
            throw Fault.input(par + " lists '" + line.replaceFirst("://.*", "://...")
                    + "', which is not a folder on this machine");
        }
        return par.resolveSibling(line).normalize();
    }

    private void add(Path folder, @Nullable LocalDate date, @Nullable Long number) {
        Map<String, Path> newest = new TreeMap<>();
        boolean partition = date != null || number != null;
        for (String name : disk.list(folder).stream()
                .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
                .toList()) {
            Path path = folder.resolve(name);
            Matcher versioned = VERSIONED.matcher(name);
            if (isTable(path) && !name.endsWith(".sl")) {
                newest.put(partition && versioned.matches() ? versioned.group(1) : name, path);
            } else if (partition
                    && disk.isFolder(path)
                    && !name.startsWith(".")
                    && !name.endsWith(".sl")
                    && !disk.list(path).isEmpty()) {
                throw Fault.input(path
                        + " has no .d file to name its columns; it may have been left out of a copy, as it is hidden");
            }
        }
        newest.forEach((name, path) ->
                tables.computeIfAbsent(name, table -> new ArrayList<>()).add(new Stored(path, date, number)));
    }

    private boolean isTable(Path path) {
        if (disk.isFolder(path)) {
            return disk.size(path.resolve(".d")).isPresent();
        }
        return Logs.serialised(disk, path)
                .filter(in -> in.remaining() > 1 && Flat.isTable(in))
                .isPresent();
    }

    private static LocalDate date(Path folder) {
        int[] fields = Arrays.stream((folder.getFileName() + ".01.01").split("\\.", -1))
                .mapToInt(field -> field.length() > 4 ? 0 : Integer.parseInt(field))
                .toArray();
        try {
            return LocalDate.of(fields[0], fields[1], fields[2]);
        } catch (DateTimeException e) {
            throw new Fault(Fault.Kind.INPUT, folder + " is named as a partition, but not for a date that exists", e);
        }
    }

    private static long number(Path folder) {
        try {
            return Long.parseLong(String.valueOf(folder.getFileName()));
        } catch (NumberFormatException e) {
            throw new Fault(Fault.Kind.INPUT, folder + " is named as a partition, but by too large a number", e);
        }
    }
}
