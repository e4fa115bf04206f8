package dev.varve.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.Database;
import dev.varve.Query;
import dev.varve.cli.terminal.Amounts;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.formats.output.OutputFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Tells the story of the demo: what is fed, where it then lies, and how it is read. */
public final class Tour {
    private static final String ASSEMBLY = "assembly.yaml";
    private static final int RUNS = 3;

    private static final String OPENING = """
            Varve keeps time series in tiers, and a query reads them all as one table.

            append --> rdb --EOI--> idb --EOD--> hot --retain--> warm --retain--> cold
                       memory and   today's      Arrow files     compressed       Parquet in an
                       a journal    intervals    by date         with zstd        object store

            1. Feeding generated trades. Each batch is on disk before append returns.

            """;

    private final Database database;
    private final Terminal terminal;

    private Tour(Database database, Terminal terminal) {
        this.database = database;
        this.terminal = terminal;
    }

    public static void inScratch(Terminal terminal) {
        try (Scratch scratch = new Scratch()) {
            take(scratch.folder(), terminal);
        }
        terminal.println("The scratch folder is removed. To keep the database and query it: varve demo --keep DIR");
    }

    public static Path requireEmpty(Path folder) {
        try (Stream<Path> entries = Files.list(Files.createDirectories(folder))) {
            if (entries.findAny().isPresent()) {
                throw Fault.request(folder + " is not empty; give --keep a new folder");
            }
        } catch (IOException e) {
            throw Fault.io("make", folder, e);
        }
        return folder;
    }

    public static void keptIn(Path folder, Terminal terminal) {
        take(requireEmpty(folder), terminal);
        terminal.print("The database is kept. To go on with it:\n\n  export KXI_ASSEMBLY_FILE="
                + Example.quoted(
                        folder.toAbsolutePath().normalize().resolve(ASSEMBLY).toString())
                + "\n  varve status\n  varve query company\n  varve eod\n");
    }

    static Path copyAssembly(String resource, Path folder) {
        Path assembly = folder.resolve(ASSEMBLY);
        try (InputStream text = requireNonNull(Tour.class.getResourceAsStream(resource))) {
            Files.copy(text, assembly);
        } catch (IOException e) {
            throw Fault.io("write", assembly, e);
        }
        return assembly;
    }

    private static void take(Path folder, Terminal terminal) {
        Path assembly = copyAssembly(ASSEMBLY, folder);
        terminal.print(OPENING);
        try (Database database = Database.open(assembly)) {
            new Tour(database, terminal).tell();
        }
    }

    private void tell() {
        try (Feed feed = new Feed(database, terminal)) {
            feed.run();
        }
        terminal.println("\n2. Where the rows are now.\n");
        terminal.println(StatusReport.tiers(database.status()).indent(2));
        terminal.println("3. Queries, each timed as the best of " + RUNS + " runs.\n");
        Example.ALL.forEach(this::show);
    }

    private void show(Example example) {
        Query query = example.query();
        String result = answer(query);
        Duration best = Stream.generate(() -> Stopwatch.timeOf(() -> answer(query)))
                .limit(RUNS)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        terminal.print(example.title().indent(2));
        terminal.println(("$ " + example.command()).indent(2));
        terminal.println((result + "(" + Amounts.millis(best) + ")").indent(4));
    }

    private String answer(Query query) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (ArrowReader rows = database.query(query)) {
            OutputFormat.TABLE.write(rows, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString(UTF_8);
    }
}
