package dev.varve.cli;

import dev.varve.Database;
import dev.varve.RejectedBatchException;
import dev.varve.VarveException;
import dev.varve.assembly.AssemblySpec;
import dev.varve.assembly.TableSpec;
import dev.varve.cli.files.CsvFiles;
import dev.varve.cli.files.InputFile;
import dev.varve.cli.terminal.Amounts;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.formats.csv.CsvOptions;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code append} and {@code load} share: their arguments, and the way from files to a table. */
final class Intake {
    /** Stores all of a reader's rows or none, and returns their number. */
    interface Entrance {
        OptionalLong store(Database database, String table, ArrowReader rows);
    }

    @Parameters(index = "0", paramLabel = "TABLE", description = "A table of the assembly.")
    String table = "";

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FILE",
            description = "CSV with a header that names the columns; - is standard input.")
    List<Path> files = List.of();

    @Option(names = "--tz", paramLabel = "ZONE", description = "The zone of times that name none. By default UTC.")
    ZoneId zone = CsvOptions.DEFAULT.zone();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of files that have no byte-order mark. By default UTF-8.")
    Charset encoding = CsvOptions.DEFAULT.encoding();

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    /** The lock is taken first, so that a pipe is not drained for a database that another writer holds. */
    Exit store(Terminal terminal, CsvFiles.Recall recall, Entrance entrance) {
        try (Database database = Database.open(assembly.readAndWarn(terminal));
                BufferAllocator allocator = new RootAllocator()) {
            Schema schema = database.schema(table);
            List<InputFile> inputs = InputFile.allOf(files, terminal);
            try (CsvFiles rows = new CsvFiles(inputs, schema, options(assembly.spec(terminal)), recall, allocator)) {
                OptionalLong stored = feed(database, rows, entrance);
                terminal.println(
                        stored.isPresent()
                                ? "stored " + Amounts.counted(stored.getAsLong(), "row") + " in " + table
                                : "stored nothing: " + table + " has had a load with this id");
            }
        }
        return Exit.SUCCESS;
    }

    private OptionalLong feed(Database database, CsvFiles rows, Entrance entrance) {
        try {
            return entrance.store(database, table, rows);
        } catch (RejectedBatchException e) {
            throw refusal(rows.place(e.row()) + ", column '" + e.column() + "': " + e.problem(), e);
        } catch (VarveException e) {
            // After a failure of the disk, it may not be known whether the rows were stored.
            throw e.reason() == VarveException.Reason.INPUT ? refusal(String.valueOf(e.getMessage()), e) : e;
        }
    }

    private CsvOptions options(AssemblySpec spec) {
        Set<String> optional =
                spec.table(table).map(TableSpec::arrivalColumn).map(Set::of).orElse(Set.of());
        return new CsvOptions(zone, encoding, spec.settings().chunkSize(), optional);
    }

    private static Fault refusal(String why, VarveException cause) {
        return new Fault(Fault.Kind.INPUT, "nothing was stored: " + why, cause);
    }
}
