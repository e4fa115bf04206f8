package dev.varve.cli;

import dev.varve.cli.files.AssemblyText;
import dev.varve.cli.files.ReadFlags;
import dev.varve.cli.terminal.Terminal;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.infer.Census;
import dev.varve.formats.infer.Sketch;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Inputs;
import dev.varve.formats.input.Sampling;
import dev.varve.formats.kdb.KdbSource;
import dev.varve.formats.read.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        header = "Print an assembly for some data files, or a kdb+ database or log.",
        description = "Save it as assembly.yaml, and then run load, or for kdb+ import, with the same path and flags.")
final class InitCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "Anything that load or import takes.")
    Path path = Path.of("");

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "The name of the table; by default the file's. For kdb+, the only table to take.")
    @Nullable
    String table;

    @Mixin
    ReadFlags reading = new ReadFlags();

    @Override
    public Exit run(Terminal terminal) {
        ReadOptions options = reading.options(ReadOptions.USUAL_BATCH_ROWS);
        Path absolute = path.toAbsolutePath().normalize();
        boolean isKdb =
                (Files.isRegularFile(path) || Files.isDirectory(path)) && KdbSource.isAt(new LocalDisk(), absolute);
        String name = path.equals(Inputs.STANDARD_INPUT) ? "data" : String.valueOf(absolute.getFileName());
        terminal.print(
                isKdb
                        ? AssemblyText.of(name, kdbTables(absolute, options))
                        : AssemblyText.of(
                                stem(name),
                                List.of(tableOfFiles(table != null ? table : stem(name), options, terminal))));
        return Exit.SUCCESS;
    }

    private Sketch tableOfFiles(String name, ReadOptions options, Terminal terminal) {
        Census census = new Census(options);
        List<Input> inputs = Inputs.of(List.of(path), terminal.in());
        Sampling.take(inputs, options, census);
        Census.Proposal proposal = census.propose(name);
        ReadFlags.requireColumns(
                options,
                proposal.table().columns().stream().map(Sketch.Field::name).toList());
        proposal.notes().forEach(terminal::warn);
        if (proposal.notes().isEmpty() && inputs.stream().allMatch(input -> input.file() != null)) {
            Sampling.tryOut(inputs, proposal.table(), options)
                    .ifPresent(why -> terminal.warn("as it is, a load would stop at " + why));
        }
        return proposal.table();
    }

    private List<Sketch> kdbTables(Path absolute, ReadOptions options) {
        try (KdbSource source = new KdbSource(new LocalDisk(), absolute, options.encoding(), null)) {
            if (source.tables().isEmpty()) {
                throw Fault.input(path + " has no updates to tell the tables from");
            }
            if (table != null && !source.tables().contains(table)) {
                throw Fault.request(path + " has no table '" + table + "'; " + Spelling.hint(table, source.tables()));
            }
            return source.tables().stream()
                    .filter(name -> table == null || name.equals(table))
                    .map(source::sketch)
                    .toList();
        }
    }

    /** A name that needs no quotes in a shell. */
    private static String stem(String file) {
        String plain = file.replaceFirst("(?s)(?<=.)\\..*", "")
                .replaceAll("[^A-Za-z0-9_]+", "_")
                .replaceAll("^_+|_+$", "");
        return plain.isEmpty() ? "data" : plain.substring(0, Math.min(plain.length(), 60));
    }
}
