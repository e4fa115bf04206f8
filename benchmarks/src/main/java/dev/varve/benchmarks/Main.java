package dev.varve.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The command. The report goes to standard output, and all else to standard error. */
@Command(
        name = "benchmarks/run",
        description = "Times a trading day on Varve, DuckDB and QuestDB, and checks that their answers agree.",
        showDefaultValues = true,
        sortOptions = false)
public final class Main implements Callable<Integer> {
    @Option(names = "--rows", paramLabel = "N", description = "Trades in the day.")
    int rows = 20_000_000;

    @Option(names = "--runs", paramLabel = "N", description = "Times that each engine writes the day.")
    int runs = 3;

    @Option(names = "--engines", paramLabel = "NAME", split = ",", description = "The engines to run.")
    List<Engine> engines = List.of(Engine.values());

    @Option(
            names = "--warm-up",
            paramLabel = "MS",
            description = "Milliseconds that each query runs before it is timed.")
    long warmUpMillis = 2_000;

    @Option(names = "--scratch", paramLabel = "DIR", description = "Where to make the databases, on a real disk.")
    Path scratch = Path.of(System.getProperty("benchmarks.scratch", "."));

    @Option(names = "--tiers", description = "Measure the zstd and S3 tiers instead, beside DuckDB on a Parquet file.")
    boolean tiers;

    @Option(names = "--help", usageHelp = true, description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        Plan plan;
        try {
            plan = new Plan(rows, runs, engines, Duration.ofMillis(warmUpMillis), scratch);
        } catch (IllegalArgumentException e) {
            System.err.println(e.getMessage());
            return ExitCode.USAGE;
        }
        try {
            System.out.print(
                    tiers
                            ? TierBenchmark.run(plan, System.err::println)
                            : Benchmark.run(plan, System.err::println).toMarkdown());
            return ExitCode.OK;
        } catch (Referee.Disagreement e) {
            System.err.println(e.getMessage());
            return ExitCode.SOFTWARE;
        }
    }
}
