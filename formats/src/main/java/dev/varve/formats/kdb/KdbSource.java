package dev.varve.formats.kdb;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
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

    /** @param date that of logs whose rows have only a time of day, in place of the ones in their names */
    public KdbSource(Disk disk, Path path, Charset encoding, @Nullable LocalDate date) {
        this.disk = disk;
        this.values = new Values(encoding);
        this.layouts = new Layouts(disk, path);
        List<Path> files = disk.isFolder(path)
                ? disk.list(path).stream().sorted().map(path::resolve).toList()
                : List.of(path);
        boolean onlyFlat = layouts.tables().values().stream()
                .flatMap(List::stream)
                .allMatch(table -> files.contains(table.path()) && !disk.isFolder(table.path()));
        List<Path> logFiles =
                onlyFlat ? files.stream().filter(file -> Logs.isLog(disk, file)).toList() : List.of();
        this.domains = new Domains(
                disk, layouts.symFolders().isEmpty() ? List.of(Folders.parent(path)) : layouts.symFolders(), arena);
        this.logs = logFiles.isEmpty() ? null : new Logs(disk, logFiles, domains, date);
        if (logs == null && layouts.tables().isEmpty()) {
            throw Fault.input("there is no kdb+ database, table or tickerplant log at " + path);
        }
    }

    public Set<String> tables() {
        return logs == null ? layouts.tables().keySet() : logs.tables();
    }

    /** What is left out of logs. */
    public List<String> warnings() {
        return logs == null ? List.of() : logs.warnings();
    }

    /** Reads enough of a table to say how it should be stored. */
    public Sketch sketch(String table) {
        return new Survey(values).of(table, parts(table));
    }

    /**
     * A table's rows, for the columns that are to hold them.
     *
     * @param partitionColumn gets the date of each partition, if the table has no such column of its own
     */
    public KdbReader read(
            String table, List<Column> columns, @Nullable Column partitionColumn, BufferAllocator allocator) {
        return new KdbReader(parts(table), new Mapping(columns, partitionColumn, values), allocator);
    }

    @Override
    public void close() {
        arena.close();
    }

    private Parts parts(String table) {
        if (logs != null) {
            return logs.of(table);
        }
        Iterator<Layouts.Stored> stored =
                requireNonNull(layouts.tables().get(table)).iterator();
        return own -> stored.hasNext() ? open(stored.next(), own) : null;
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
}
