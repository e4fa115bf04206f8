package dev.varve.formats.kdb;

import static java.util.Objects.requireNonNull;

import dev.varve.arrow.Conversions;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.formats.infer.Sketch;
import dev.varve.formats.read.Target;
import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apache.arrow.memory.BufferAllocator;
import org.jspecify.annotations.Nullable;

/** A kdb+ database, one of its tables, a tickerplant log or a folder of logs. For one thread. */
public final class KdbSource implements AutoCloseable {
    private final Disk disk;
    private final Values values;
    private final Arena arena = new Arena();
    private final Layouts layouts;
    private final Domains domains;
    private final @Nullable Logs logs;
    private final List<String> passedOver;

    /** @param date that of logs whose rows have only a time of day, in place of the ones in their names */
    public KdbSource(Disk disk, Path path, Charset encoding, @Nullable LocalDate date) {
        this.disk = disk;
        this.values = new Values(encoding);
        this.layouts = new Layouts(disk, path);
        List<Path> files = filesAt(disk, path);
        boolean onlyFlat = layouts.tables().values().stream()
                .flatMap(List::stream)
                .allMatch(table -> files.contains(table.path()) && !disk.isFolder(table.path()));
        List<Path> logFiles =
                onlyFlat ? files.stream().filter(file -> Logs.isLog(disk, file)).toList() : List.of();
        this.domains = new Domains(
                disk, layouts.symFolders().isEmpty() ? List.of(Folders.parent(path)) : layouts.symFolders(), arena);
        Logs found = logFiles.isEmpty() ? null : new Logs(disk, logFiles, domains, date);
        // Any general list starts as a log does.
        this.logs =
                found != null && (layouts.tables().isEmpty() || !found.tables().isEmpty()) ? found : null;
        this.passedOver = onlyFlat
                ? List.of()
                : files.stream()
                        .filter(file -> Logs.isLog(disk, file) && Logs.dateInName(file) != null)
                        .map(file -> file + " may be a log, and is left out; import it by its own name")
                        .toList();
        if (logs == null && layouts.tables().isEmpty()) {
            throw Fault.input("there is no kdb+ database, table or tickerplant log at " + path);
        }
    }

    public static boolean isAt(Disk disk, Path path) {
        return !new Layouts(disk, path).tables().isEmpty()
                || filesAt(disk, path).stream().anyMatch(file -> Logs.isLog(disk, file));
    }

    public Set<String> tables() {
        return logs == null ? layouts.tables().keySet() : logs.tables();
    }

    /** What is left out. */
    public List<String> warnings() {
        return logs == null ? passedOver : logs.warnings();
    }

    /** Reads enough of a table to say how it should be stored. */
    public Sketch sketch(String table) {
        return new Survey(values).of(table, parts(table));
    }

    /**
     * A table's rows, for the columns that are to hold them.
     *
     * @param partitionColumn gets the date of each partition, if the table has no such column of its own
     * @param progress is told after each batch what share of the rows has been read
     */
    public KdbReader read(
            String table,
            List<Column> columns,
            @Nullable Column partitionColumn,
            DoubleConsumer progress,
            BufferAllocator allocator) {
        return new KdbReader(
                parts(table),
                new Mapping(
                        new Target(columns, Set.of(), partitionColumn, Conversions.LOSSLESS),
                        values,
                        OptionalLong.empty()),
                progress,
                allocator);
    }

    @Override
    public void close() {
        arena.close();
    }

    private Parts parts(String table) {
        if (logs != null) {
            return logs.of(table);
        }
        List<Layouts.Stored> stored = requireNonNull(layouts.tables().get(table));
        return new Parts() {
            private int opened;

            @Override
            public @Nullable Part next(Arena own) {
                return opened < stored.size() ? open(stored.get(opened++), own) : null;
            }

            @Override
            public double fraction(double ofLast) {
                return (opened - 1 + ofLast) / stored.size();
            }
        };
    }

    private Part open(Layouts.Stored stored, Arena own) {
        Path path = stored.path();
        Flat.Columns content;
        if (disk.isFolder(path)) {
            List<String> names = new ArrayList<>();
            Domain.forEachName(disk, path.resolve(".d"), name -> names.add(Layouts.fileName(name, path.resolve(".d"))));
            ColumnFiles files = new ColumnFiles(disk, domains, own);
            content = new Flat.Columns(
                    names,
                    names.stream().map(name -> files.open(path.resolve(name))).toList(),
                    0);
        } else {
            content = Flat.read(new Cursor(disk, path).seek(2), domains);
        }
        return new Part(path::toString, content, stored.date(), stored.number());
    }

    private static List<Path> filesAt(Disk disk, Path path) {
        return disk.isFolder(path)
                ? disk.list(path).stream().sorted().map(path::resolve).toList()
                : List.of(path);
    }
}
