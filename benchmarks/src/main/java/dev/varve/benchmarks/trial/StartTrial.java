package dev.varve.benchmarks.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.varve.Database;
import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.Store;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Goal;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.benchmarks.workload.Terms;
import dev.varve.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.FieldVector;

/** How soon a new process answers: the command line on a stored day, and a writer after a crash. */
record StartTrial(Plan plan, Day day) {
    private static final Goal A_SECOND = new Goal.AtMost(1e9);

    Table run() throws Exception {
        Table table = new Table("from a cold JVM", List.of(Engine.VARVE.title()));
        try (Scratch scratch = plan.newFolder()) {
            Path assembly = VarveStore.assemblyFile(scratch.folder(), day.columns(), "");
            try (VarveStore store = new VarveStore(Database.open(assembly), day)) {
                store.writeDay();
            }
            table.add(
                    "varve status",
                    Unit.NANOSECONDS,
                    A_SECOND,
                    time(String.format(Locale.ROOT, "%,d", day.rows()), "status", "-a", assembly));
            Terms terms = day.terms();
            table.add(
                    "varve query: count one symbol's hour",
                    Unit.NANOSECONDS,
                    A_SECOND,
                    time(
                            "\n" + day.answer(Question.SYMBOL_HOUR).rows().size() + "\n",
                            "query",
                            Day.TABLE,
                            "-a",
                            assembly,
                            "--filter",
                            "sym = " + terms.symbol(),
                            "--start",
                            Instant.EPOCH.plusNanos(terms.start()),
                            "--end",
                            Instant.EPOCH.plusNanos(terms.end()),
                            "--select",
                            "count()",
                            "--format",
                            "csv"));
            table.add(
                    "varve query: the last ten rows",
                    Unit.NANOSECONDS,
                    A_SECOND,
                    time(
                            "\n" + lastSizes() + "\n",
                            "query",
                            Day.TABLE,
                            "-a",
                            assembly,
                            "--select",
                            "size",
                            "--limit",
                            "-10",
                            "--format",
                            "csv"));
        }
        long[] nanos = new long[plan.runs()];
        int rows = day.rows() / 2;
        for (int run = 0; run < plan.runs(); run++) {
            try (Scratch scratch = plan.newFolder()) {
                ColdJvm.run(Crash.class, Map.of(), scratch.folder(), rows);
                nanos[run] = ColdJvm.run(Recover.class, Map.of(), scratch.folder(), rows)
                        .number();
            }
        }
        table.add(
                String.format(Locale.ROOT, "recover %,d rows from the journal", rows),
                Unit.NANOSECONDS,
                null,
                Timings.median(nanos));
        return table;
    }

    /** Of up to ten trades, a line each. */
    private String lastSizes() {
        FieldVector sizes = day.batches().get(day.batches().size() - 1).getVector("size");
        return IntStream.range(Math.max(0, sizes.getValueCount() - 10), sizes.getValueCount())
                .mapToObj(row -> String.valueOf(sizes.getObject(row)))
                .collect(joining("\n"));
    }

    /** The first call is not timed, since the launcher may have to build. */
    private double time(String expected, Object... arguments) throws Exception {
        List<String> command = Stream.concat(
                        plan.launcher().stream(), Stream.of(arguments).map(String::valueOf))
                .toList();
        Store.Action call = () -> {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0 || !output.contains(expected)) {
                throw new IOException(command + " did not answer " + expected.strip() + ", but:\n" + output);
            }
        };
        call.run();
        return Timings.median(2 * plan.runs() - 1, call);
    }

    /** Appends, and dies without closing. */
    public static final class Crash {
        private Crash() {}

        public static void main(String[] args) {
            Laps laps = new Laps(Long.parseLong(args[1]));
            laps.appendTo(Database.open(VarveStore.builder(Path.of(args[0]), Workload.TRADES.columns())
                    .build()));
            System.out.println(laps.rows());
            Runtime.getRuntime().halt(0);
        }
    }

    /** Prints the nanoseconds until the database is open. */
    public static final class Recover {
        private Recover() {}

        public static void main(String[] args) {
            long start = System.nanoTime();
            try (Database database = Database.open(VarveStore.builder(Path.of(args[0]), Workload.TRADES.columns())
                    .build())) {
                System.out.println(System.nanoTime() - start);
                Referee.requireEqual(
                        "the number of rows recovered", VarveStore.count(database, Day.TABLE), Long.parseLong(args[1]));
            }
        }
    }
}
