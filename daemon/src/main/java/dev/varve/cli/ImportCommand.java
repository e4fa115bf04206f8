package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Database;
import dev.varve.KdbOptions;
import dev.varve.LoadMode;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.ValueText;
import dev.varve.type.ColumnType;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        header = "Add the rows of a kdb+ database or tickerplant log.",
        description = "All of it is read and checked against the tables before any is stored, and it is never changed.")
final class ImportCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "A database, a splayed or flat table, a log, or a folder of logs.")
    Path path = Path.of("");

    @Option(names = "--mode", paramLabel = "MODE", description = "merge, the default, or overwrite, as for load.")
    LoadMode mode = LoadMode.MERGE;

    @Option(
            names = "--date",
            paramLabel = "DATE",
            description = "The date of a log whose rows have only a time of day. By default the one in its name.")
    @Nullable
    String date;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of its text. By default UTF-8.")
    Charset encoding = UTF_8;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        KdbOptions undated = KdbOptions.DEFAULT.mode(mode).encoding(encoding);
        KdbOptions options = date == null ? undated : undated.date(parse(date));
        try (AssemblyFlags.Opened opened = assembly.open(terminal)) {
            Database database = opened.database();
            Map<String, Long> stored = database.importKdb(path, options);
            stored.forEach(
                    (table, rows) -> terminal.println("stored " + Spelling.counted(rows, "row") + " in " + table));
            if (stored.isEmpty()) {
                terminal.println("stored nothing: " + path + " has no updates");
            }
        }
        return Exit.SUCCESS;
    }

    private static LocalDate parse(String text) {
        try {
            return LocalDate.ofEpochDay(ValueText.parseTime(ColumnType.DATE, text, ZoneOffset.UTC));
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.REQUEST, "--date: " + e.getMessage(), e);
        }
    }
}
