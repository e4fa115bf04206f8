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
import java.util.HexFormat;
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

    /** The files in partitions that are not tables. */
    private final List<Path> strays = new ArrayList<>();

    Layouts(Disk disk, Path path) {
        this.disk = disk;
        if (isTable(path)) {
            tables.put(
                    String.valueOf(path.getFileName()),
                    List.of(new Stored(path, isDay(path.getParent()) ? date(Folders.parent(path)) : null, null)));
            Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                    .limit(2)
                    .forEach(symFolders::add);
        } else if (disk.isFolder(path.resolve("hdb/data")) || disk.isFolder(path.resolve("hdb/current"))) {
            mount(path.resolve("hdb"));
            intraday(path.resolve("idb"));
        } else if (isDay(path) && disk.isFolder(path)) {
            symFolders.add(Folders.parent(path));
            add(path, date(path), null);
        } else if (disk.isFolder(path)) {
            mount(path);
        }
        strays.stream()
                .filter(file -> tables.containsKey(String.valueOf(file.getFileName())))
                .findFirst()
                .ifPresent(file -> {
                    throw Fault.input(file + " is damaged: it is a table in other partitions, and not here");
                });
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
                .filter(folder -> (folder.endsWith("current") && !folder.equals(base))
                        ? isWorkingView(folder)
                        : !partitions(folder).isEmpty())
                .findFirst()
                .orElse(base);
        symFolders.addAll(List.of(
                root,
                base.resolveSibling("idb/data"),
                base.resolve("../../idb/data").normalize()));
        add(root, null, null);
        List<Path> partitions = partitions(root);
        boolean years = partitions.stream()
                .allMatch(folder -> String.valueOf(folder.getFileName()).matches("19\\d\\d|2[01]\\d\\d"));
        for (Path folder : partitions) {
            String name = String.valueOf(folder.getFileName());
            LocalDate date = years || name.contains(".") ? date(folder) : null;
            add(folder, date, date == null ? number(folder) : null);
        }
    }

    /** Ordinals that an end of day has merged may linger, and only {@code current} says which have not been. */
    private void intraday(Path base) {
        List<Path> days = partitions(base.resolve("data"));
        if (isWorkingView(base.resolve("current")) && !days.isEmpty()) {
            partitions(base.resolve("current")).forEach(ordinal -> add(ordinal, date(days.get(days.size() - 1)), null));
            return;
        }
        for (Path day : days) {
            partitions(day).forEach(ordinal -> add(ordinal, date(day), null));
        }
    }

    private boolean isWorkingView(Path view) {
        List<Path> entries = disk.isFolder(view)
                ? disk.list(view).stream()
                        .filter(PARTITION.asMatchPredicate())
                        .map(view::resolve)
                        .toList()
                : List.of();
        return !entries.isEmpty()
                && entries.stream()
                        .allMatch(folder -> disk.isFolder(folder)
                                && disk.list(folder).stream()
                                        .map(folder::resolve)
                                        .noneMatch(this::isBrokenLink));
    }

    private boolean isBrokenLink(Path path) {
        return !disk.isFolder(path) && disk.size(path).isEmpty();
    }

    private Path requireReachable(Path path) {
        if (isBrokenLink(path)) {
            throw Fault.input(path + " is a link to something that is not there; mount its disk, or remove the link");
        }
        return path;
    }

    private static boolean isDay(@Nullable Path folder) {
        return folder != null && String.valueOf(folder.getFileName()).matches("\\d{4}\\.\\d\\d\\.\\d\\d");
    }

    /** Whether a folder has a file that starts as a column does. */
    private boolean hasColumns(Path folder) {
        return disk.list(folder).stream()
                .map(folder::resolve)
                .filter(file -> !disk.isFolder(file) && disk.size(file).orElse(0) >= 2L * Long.BYTES)
                .anyMatch(file -> HexFormat.of()
                        .formatHex(Pages.read(disk, file, 0, Long.BYTES))
                        .matches("(f[def]20|fe73796d00|6b787a697070).*"));
    }

    private List<Path> partitions(Path root) {
        return segments(root).stream()
                .flatMap(segment -> disk.list(segment).stream()
                        .filter(PARTITION.asMatchPredicate())
                        .map(segment::resolve))
                .map(this::requireReachable)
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
                        .distinct()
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
        List<String> names = disk.list(folder).stream()
                .filter(name -> !name.startsWith(".") && !name.endsWith(".sl"))
                .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
                .toList();
        for (String name : names) {
            Path path = partition ? requireReachable(folder.resolve(name)) : folder.resolve(name);
            Matcher versioned = VERSIONED.matcher(name);
            if (isTable(path)) {
                newest.put(
                        partition && versioned.matches() && !names.contains(versioned.group(1))
                                ? versioned.group(1)
                                : name,
                        path);
            } else if (disk.isFolder(path) && hasColumns(path)) {
                throw Fault.input(path
                        + " has no .d file to name its columns; it may have been left out of a copy, as it is hidden");
            } else if (partition && (!disk.isFolder(path) || !disk.list(path).isEmpty())) {
                strays.add(path);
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
