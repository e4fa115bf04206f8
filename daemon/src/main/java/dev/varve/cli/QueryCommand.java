package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Query;
import dev.varve.cli.files.OutputFile;
import dev.varve.cli.files.RequestFile;
import dev.varve.cli.query.QueryFlags;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.formats.output.Formulas;
import dev.varve.formats.output.OutputFormat;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "query",
        header = "Read a table, across all tiers.",
        customSynopsis = {"varve query TABLE [OPTIONS]", "       varve query --request=FILE [OPTIONS]"},
        description = "It works beside a writer, and sees every row acknowledged so far. In the value of a flag, put"
                + " quotes around a name or a value that has a space, a quote or any of , ( ) = < > ! in it.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  varve query trade --limit -10",
            "  varve query trade --start 2026-01-05 --filter 'sym in (AAPL, MSFT) and size > 100'",
            "  varve query trade --group-by sym --select 'count(), vwap=wavg(size, price)' --sort -vwap",
            "  varve query trade --bucket 5m --select 'high=max(price), low=min(price)' --output bars.csv"
        })
final class QueryCommand implements Subcommand {
    /** Puts these flags after the query's own in the help. */
    private static final int LATER = 50;

    @Mixin
    QueryFlags flags = new QueryFlags();

    @Option(
            names = "--request",
            paramLabel = "FILE",
            order = LATER,
            description = "The query as the JSON of getData, in place of all the above; - is standard input.")
    @Nullable
    Path request;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            order = LATER,
            description = "table, csv, jsonl, arrow or parquet. By default table, or the extension of --output.")
    @Nullable
    OutputFormat format;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            order = LATER,
            description = "Write the result to FILE, which is replaced only if the query succeeds.")
    Path output = OutputFile.STANDARD_OUTPUT;

    @Option(
            names = "--escape-formulas",
            order = LATER,
            description = "In CSV, put an apostrophe before text that a spreadsheet would run as a formula.")
    boolean escapeFormulas;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        // Arrow's first schema sets up Jackson, which takes as long as opening the database.
        CompletableFuture<Schema> unused = Workers.supplyInBackground(() -> new Schema(List.of()));

        OutputFormat chosen = format != null ? format : impliedFormat();
        if (escapeFormulas && chosen != OutputFormat.CSV) {
            throw Fault.request("--escape-formulas is only for --format csv");
        }
        Query query = query(terminal);
        try (Database database = assembly.openReadOnly(terminal)) {
            OutputFile.write(output, terminal, out -> {
                try (ArrowReader rows = database.query(query)) {
                    chosen.write(rows, escapeFormulas ? Formulas.ESCAPE : Formulas.KEEP, out);
                }
            });
        }
        return Exit.SUCCESS;
    }

    private Query query(Terminal terminal) {
        if (request == null) {
            return flags.query();
        }
        if (!flags.isEmpty()) {
            throw Fault.request("--request is the whole query; leave out the table and the flags that describe one");
        }
        return Query.fromJson(RequestFile.read(request, terminal));
    }

    /** An extension that is no format is refused, so that a later release is free to give it a meaning. */
    private OutputFormat impliedFormat() {
        if (output.equals(OutputFile.STANDARD_OUTPUT)) {
            return OutputFormat.TABLE;
        }
        String name = output.toString();
        return OutputFormat.named(name.substring(name.lastIndexOf('.') + 1))
                .orElseThrow(() -> Fault.request("the name " + name
                        + " does not end in .csv, .jsonl, .arrow or .parquet; say which --format to write"));
    }
}
