package dev.varve.benchmarks.trial;

import static java.util.Objects.requireNonNull;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.Store;
import dev.varve.benchmarks.engine.Write;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import java.util.Map;

/**
 * Writes the day and queries it. Only one engine is open at a time, and they take turns within each run, so that a
 * machine that drifts slows them all alike.
 */
record DayTrial(Plan plan, Day day) {
    private static final Map<Question, Integer> TIMES_THE_PEER = Map.of(
            Question.SYMBOL_HOUR,
            2,
            Question.SUM,
            1,
            Question.COUNT,
            1,
            Question.TOTALS_BY_SYMBOL,
            4,
            Question.LAST_BY_SYMBOL,
            1,
            Question.BARS,
            4);

    /** Every day that is written is checked, and queries are timed on the last. */
    Table run(Map<Engine, String> versions) throws Exception {
        Timings timings = new Timings();
        Referee referee = new Referee(day::answer);
        for (int run = 1; run <= plan.runs(); run++) {
            for (Engine engine : plan.engines()) {
                try (Scratch scratch = plan.newFolder();
                        Store store = engine.open(scratch.folder(), day)) {
                    versions.put(engine, store.version());
                    Machine.settle();
                    for (Store.Step step : store.steps()) {
                        timings.add(engine, step.write(), Timings.of(step.action()));
                    }
                    if (run == plan.runs()) {
                        timings.sample(engine, store, plan, referee);
                    } else {
                        referee.examine(engine, store);
                    }
                }
            }
        }
        return tabulate(timings);
    }

    Table tabulate(Timings timings) {
        Goals goals = new Goals(day);
        Table table = goals.table("the day", plan.engines());
        Unit time = Unit.NANOSECONDS;
        table.add("append", time, goals.faster(3, Engine.QUESTDB), timings.medians(Write.APPEND));
        table.add("EOD: sort the day", time, goals.peer(3), timings.medians(Write.END_OF_DAY));
        // Varve sorts at EOI and merges at EOD, so EOD alone is only part of what a peer's sort does.
        table.add("EOI + EOD", time, goals.peer(3), timings.medians(Write.END_OF_INTERVAL, Write.END_OF_DAY));
        table.add("append + EOI + EOD, or + index", time, goals.faster(2, Engine.DUCKDB), timings.medians((Object[])
                Write.values()));
        for (Question question : Question.values()) {
            table.add(
                    question.title(),
                    time,
                    goals.peer(requireNonNull(TIMES_THE_PEER.get(question))),
                    timings.medians(question));
        }
        return table;
    }
}
