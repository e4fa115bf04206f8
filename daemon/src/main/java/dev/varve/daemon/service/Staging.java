package dev.varve.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.KdbImport;
import dev.varve.engine.Writer;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Inputs;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.kdb.KdbSource;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.Visible;
import dev.varve.ingest.Targets;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import dev.varve.value.JavaValues;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import dev.varve.writedown.Shipment;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.jspecify.annotations.Nullable;

/**
 * Loads what has been put in a folder under {@code staging}: Spark's segments, a kdb+ database, or a file or a folder
 * for each table.
 */
record Staging(AssemblySpec assembly, Writer writer) {
    private static final Pattern NAME = Pattern.compile("(?!.*\\.\\.)\\w[\\w.-]{0,127}");

    /** For a name that becomes part of a path. */
    static String requireName(@Nullable Object name) {
        if (name instanceof String text && NAME.matcher(text).matches()) {
            return text;
        }
        throw Fault.request(
                "name must be up to 128 letters, digits, _ - and single dots, and is " + JavaValues.describe(name));
    }

    Path folder(String name) {
        Path staging = assembly.stagingFolder();
        Path folder = staging.resolve(requireName(name));
        try {
            if (!Files.isDirectory(folder) || !folder.toRealPath().startsWith(staging.toRealPath())) {
                throw new Refusal(Refusal.NOT_FOUND, "there is no folder " + name + " in " + staging);
            }
        } catch (IOException e) {
            throw Fault.io("read", folder, e);
        }
        return folder;
    }

    /** All tables are checked before any is stored. One that was stored under this id is passed over. */
    Map<String, Long> load(String name, Load.Mode mode, String id) {
        Path folder = folder(name);
        Disk disk = new LocalDisk();
        Optional<Shipment> shipment = Shipment.read(disk, folder);
        if (shipment.isPresent()) {
            return Map.of(
                    shipment.get().table().name(),
                    writer.loads().load(shipment.get(), folder, mode).orElse(0));
        }
        if (KdbSource.isAt(disk, folder)) {
            return new KdbImport(writer, disk, UTF_8, null).run(folder, mode, id);
        }
        Map<String, List<Input>> inputs = new TreeMap<>();
        for (Input input : Inputs.of(List.of(folder), InputStream.nullInputStream())) {
            inputs.computeIfAbsent(
                            tableOf(folder.relativize(Path.of(input.name()))
                                    .getName(0)
                                    .toString()),
                            table -> new ArrayList<>())
                    .add(input);
        }
        if (inputs.size() > 1) {
            inputs.forEach((table, files) ->
                    reading(table, files, rows -> writer.loads().check(writer.table(table), rows)));
        }
        Map<String, Long> stored = new LinkedHashMap<>();
        inputs.forEach((table, files) -> stored.put(
                table,
                reading(
                        table,
                        files,
                        rows -> writer.loads()
                                .load(
                                        writer.table(table),
                                        rows,
                                        mode,
                                        new LoadId(writer.table(table).id(), id))
                                .orElse(0))));
        return stored;
    }

    private String tableOf(String entry) {
        List<String> tables = assembly.tables().stream().map(TableSpec::name).toList();
        return tables.stream()
                .filter(table -> entry.equals(table) || entry.startsWith(table + "."))
                .max(Comparator.comparingInt(String::length))
                .orElseThrow(() -> Fault.input(Visible.excerpt(entry) + " is not named after a table; "
                        + Spelling.hint(entry.split("\\.", -1)[0], tables)));
    }

    private long reading(String table, List<Input> files, ToLongFunction<TableRows> use) {
        try (BufferAllocator allocator = new RootAllocator();
                TableRows rows = new TableRows(
                        files,
                        Targets.of(assembly, table),
                        ReadOptions.DEFAULT,
                        null,
                        TableRows.Recall.LAST_BATCH,
                        allocator)) {
            try {
                return use.applyAsLong(rows);
            } catch (BadValue bad) {
                throw rows.located(bad);
            }
        }
    }
}
