package dev.varve.benchmarks;

import static java.util.stream.Collectors.joining;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Report;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.trial.Machine;
import dev.varve.benchmarks.trial.Plan;
import dev.varve.benchmarks.trial.Trial;
import dev.varve.benchmarks.workload.Answer;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The command. The report goes to standard output, and progress to standard error. */
@Command(
        name = "benchmarks/run",
        description = "Times Varve beside DuckDB, QuestDB and bare Java, and checks that their answers agree.",
        showDefaultValues = true,
        sortOptions = false)
public final class Main implements Callable<Integer> {
    private static final Path CHECKOUT =
            Path.of(System.getProperty("varve.checkout", ".")).normalize();

    @Option(names = "--rows", paramLabel = "N", description = "Trades in the day. Other sizes are in proportion.")
    int rows = 20_000_000;

    @Option(names = "--work", paramLabel = "NAME", split = ",", description = "What to measure.")
    List<Trial> trials = List.of(Trial.values());

    @Option(names = "--workloads", paramLabel = "NAME", split = ",", description = "The shapes of data.")
    List<Workload> workloads = List.of(Workload.values());

    @Option(names = "--engines", paramLabel = "NAME", split = ",", description = "Those that do the day and the files.")
    List<Engine> engines = List.of(Engine.values());

    @Option(names = "--runs", paramLabel = "N", description = "Times that each write is timed.")
    int runs = 3;

    @Option(
            names = "--warm-up",
            paramLabel = "MS",
            description = "Milliseconds that each query runs before it is timed.")
    long warmUpMillis = 2_000;

    @Option(names = "--scratch", paramLabel = "DIR", description = "Where to make the databases, on a real disk.")
    Path scratch = CHECKOUT.resolve("benchmarks/target");

    @Option(names = "--out", paramLabel = "DIR", description = "Where to write report.md, report.json and chart.svg.")
    Path out = CHECKOUT.resolve("benchmarks/target/report");

    @Option(names = "--help", usageHelp = true, description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        // Otherwise all but five publishers would connect again for each request.
        System.setProperty("http.maxConnections", "16");
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        Plan plan;
        try {
            plan = new Plan(
                    rows,
                    runs,
                    engines,
                    Duration.ofMillis(warmUpMillis),
                    scratch,
                    List.of(CHECKOUT.resolve("varve").toAbsolutePath().toString()));
            if (trials.stream().noneMatch(trial -> workloads.stream().anyMatch(trial::suits))) {
                throw new IllegalArgumentException("that work is measured only on trades");
            }
            Files.createDirectories(out);
            Files.createDirectories(scratch);
        } catch (IllegalArgumentException | IOException e) {
            System.err.println(e instanceof IOException ? "cannot make the folder " + e.getMessage() : e.getMessage());
            return ExitCode.USAGE;
        }
        try {
            Report report = measure(
                    plan, workloads, trials, System.err::println, table -> System.out.println(table.toMarkdown()));
            System.out.print(new Report(List.of(), report.facts()).toMarkdown());
            report.writeTo(out);
            System.err.println("wrote report.md, report.json and chart.svg to " + out);
            return ExitCode.OK;
        } catch (Referee.Disagreement e) {
            System.err.println(e.getMessage());
            return ExitCode.SOFTWARE;
        }
    }

    static Report measure(
            Plan plan,
            List<Workload> workloads,
            List<Trial> trials,
            Consumer<String> progress,
            Consumer<Table> finished)
            throws Exception {
        List<Table> tables = new ArrayList<>();
        Map<Engine, String> versions = new EnumMap<>(Map.of(Engine.VARVE, VarveStore.release()));
        for (Workload workload : EnumSet.copyOf(workloads)) {
            List<Trial> suited = EnumSet.copyOf(trials).stream()
                    .filter(trial -> trial.suits(workload))
                    .toList();
            if (!suited.isEmpty()) {
                progress.accept(workload.title() + ": generating");
                try (Day day = workload.day(plan.rows())) {
                    for (Trial trial : suited) {
                        progress.accept(workload.title() + ": " + trial.name().toLowerCase(Locale.ROOT));
                        Table table = trial.run(plan, day, versions);
                        tables.add(table);
                        finished.accept(table);
                    }
                }
            }
        }
        versions.remove(Engine.BARE);
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("machine", Machine.describe(plan.scratch()));
        facts.put(
                "versions",
                versions.entrySet().stream()
                        .map(one -> one.getKey().title() + " " + one.getValue())
                        .collect(joining(", ")));
        facts.put("runs", Integer.toString(plan.runs()));
        facts.put(
                "answers",
                String.format(Locale.ROOT, "all agree with a plain computation, floats within %.0e", Answer.TOLERANCE));
        return new Report(tables, facts);
    }
}
