package dev.varve.cli;

import dev.varve.Database;
import dev.varve.RejectedBatchException;
import dev.varve.VarveException;
import dev.varve.cli.files.ReadFlags;
import dev.varve.cli.files.RejectsFile;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Inputs;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Visible;
import dev.varve.ingest.Targets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;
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
            description =
                    "CSV, JSON, Arrow or Parquet, perhaps in gzip, zstd or zip, or a folder of them; - is standard input.")
    List<Path> files = List.of();

    @Option(
            names = "--rejects",
            paramLabel = "FILE",
            description =
                    "Store the good rows, and write the bad ones to FILE: as JSON Lines if it ends in .jsonl, or else as CSV.")
    @Nullable
    Path rejects;

    @Option(names = "--allow-missing", description = "Store nulls in the columns that a file lacks.")
    boolean allowMissing;

    @Mixin
    ReadFlags reading = new ReadFlags();

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    /** The lock is taken first, so that a pipe is not drained for a database that another writer holds. */
    Exit store(Terminal terminal, TableRows.Recall recall, Entrance entrance) {
        try (AssemblyFlags.Opened opened = assembly.open(terminal);
                BufferAllocator allocator = new RootAllocator()) {
            ReadOptions options =
                    reading.options(Math.min(opened.assembly().settings().chunkSize(), ReadOptions.USUAL_BATCH_ROWS));
            Target target = Targets.of(opened.assembly(), table);
            ReadFlags.requireColumns(options, target.names());
            List<Input> inputs = Inputs.of(files, terminal.in());
            try (RejectsFile bad = rejects == null ? null : new RejectsFile(rejects, inputs);
                    TableRows rows = new TableRows(
                            inputs,
                            allowMissing ? target.withOptional(target.names()) : target,
                            options,
                            bad,
                            recall,
                            allocator)) {
                report(feed(opened.database(), rows, entrance), bad, terminal);
            }
        }
        return Exit.SUCCESS;
    }

    private OptionalLong feed(Database database, TableRows rows, Entrance entrance) {
        try {
            return entrance.store(database, table, rows);
        } catch (RejectedBatchException e) {
            throw refusal(rows.place(e.row()) + ", column " + Visible.excerpt(e.column()) + ": " + e.problem(), e);
        } catch (VarveException e) {
            // After a failure of the disk, it may not be known whether the rows were stored.
            throw e.reason() == VarveException.Reason.INPUT ? refusal(String.valueOf(e.getMessage()), e) : e;
        }
    }

    private void report(OptionalLong stored, @Nullable RejectsFile bad, Terminal terminal) {
        if (stored.isEmpty()) {
            terminal.println("stored nothing: " + table + " has had a load with this id");
        } else if (bad == null) {
            terminal.println("stored " + Spelling.counted(stored.getAsLong(), "row") + " in " + table);
        } else {
            if (bad.count() > 0) {
                terminal.warn("the first row to be rejected: " + bad.first());
            }
            terminal.println(String.format(
                    Locale.ROOT,
                    "read %s: stored %,d in %s, rejected %,d to %s",
                    Spelling.counted(stored.getAsLong() + bad.count(), "row"),
                    stored.getAsLong(),
                    table,
                    bad.count(),
                    rejects));
        }
    }

    private static Fault refusal(String why, VarveException cause) {
        return new Fault(Fault.Kind.INPUT, "nothing was stored: " + why, cause);
    }
}
