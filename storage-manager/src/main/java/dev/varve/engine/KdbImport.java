package dev.varve.engine;

import dev.varve.disk.Disk;
import dev.varve.event.Happening;
import dev.varve.event.Operation;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.KdbReader;
import dev.varve.formats.kdb.KdbSource;
import dev.varve.schema.Table;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import java.util.function.ToLongFunction;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads the tables of a kdb+ database or log. All of it is first read and checked against the tables, so that damage
 * anywhere is found before anything is committed. Each table is then one load.
 */
public record KdbImport(
        Writer writer,
        Disk disk,
        Charset encoding,
        @Nullable LocalDate date) {
    private static final Logger LOG = LoggerFactory.getLogger(KdbImport.class);

    /** The rows stored in each table. With an id, a table that has had a load of that name is passed over. */
    public Map<String, Long> run(Path path, Load.Mode mode, @Nullable String id) {
        return writer.operate(Happening.Kind.IMPORT, "", () -> checkAndLoad(path, mode, id));
    }

    private Map<String, Long> checkAndLoad(Path path, Load.Mode mode, @Nullable String id) {
        try (KdbSource source = new KdbSource(disk, path, encoding, date);
                BufferAllocator allocator = new RootAllocator()) {
            List<Table> tables = writer.tables().all().stream()
                    .filter(table -> source.tables().contains(table.name()))
                    .toList();
            List<String> unknown = source.tables().stream()
                    .filter(name ->
                            tables.stream().noneMatch(table -> table.name().equals(name)))
                    .toList();
            if (tables.isEmpty() && !unknown.isEmpty()) {
                throw Fault.input("the assembly has none of the tables at " + path + ", which are "
                        + String.join(", ", unknown) + "; 'varve init' writes one that has");
            }
            Optional<Operation> whole = Operation.current();
            int[] passes = {0};
            DoubleConsumer progress = fraction ->
                    whole.ifPresent(operation -> operation.advance((passes[0] + fraction) / (2 * tables.size())));
            for (Table table : tables) {
                reading(
                        source,
                        table,
                        progress,
                        allocator,
                        rows -> writer.loads().check(table, rows));
                passes[0]++;
            }
            source.warnings().forEach(warning -> Operation.warn(LOG, "{}", warning));
            unknown.forEach(name -> Operation.warn(LOG, "table '{}' is not in the assembly, and is left out", name));
            Map<String, Long> stored = new LinkedHashMap<>();
            for (Table table : tables) {
                LoadId loadId = id == null ? null : new LoadId(table.id(), id);
                try {
                    stored.put(
                            table.name(),
                            reading(
                                    source,
                                    table,
                                    progress,
                                    allocator,
                                    rows -> writer.loads()
                                            .load(table, rows, mode, loadId)
                                            .orElse(0)));
                    passes[0]++;
                } catch (Fault fault) {
                    throw stored.isEmpty()
                            ? fault
                            : new Fault(
                                    fault.kind(),
                                    fault.getMessage() + "; these tables were stored before that: "
                                            + String.join(", ", stored.keySet()),
                                    fault);
                }
            }
            return stored;
        }
    }

    private static long reading(
            KdbSource source,
            Table table,
            DoubleConsumer progress,
            BufferAllocator allocator,
            ToLongFunction<KdbReader> use) {
        try (KdbReader rows = source.read(table.name(), table.columns(), table.time(), progress, allocator)) {
            try {
                return use.applyAsLong(rows);
            } catch (BadValue bad) {
                String hint =
                        bad.reason().contains("UTF-8") ? "; name its encoding, as with --encoding windows-1252" : "";
                throw new Fault(
                        Fault.Kind.INPUT,
                        rows.place(bad.row() < 0 ? OptionalLong.empty() : OptionalLong.of(bad.row())) + ", column '"
                                + bad.column() + "': " + bad.reason() + hint,
                        bad);
            }
        }
    }
}
