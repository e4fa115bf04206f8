package dev.varve.benchmarks.trial;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.report.Goal;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The targets that name a peer. They are set for trades; for any other day there is only the ratio. */
record Goals(Day day) {
    Goal peer(double times) {
        return judged(new Goal.Faster(times, List.of(Engine.DUCKDB.title(), Engine.QUESTDB.title())));
    }

    Goal faster(double times, Engine rival) {
        return judged(new Goal.Faster(times, List.of(rival.title())));
    }

    Goal shareOfDuckDb(double most) {
        return judged(new Goal.Share(most, Engine.DUCKDB.title()));
    }

    @Nullable
    Goal atMost(double limit) {
        return day.workload() == Workload.TRADES ? new Goal.AtMost(limit) : null;
    }

    Table table(String subject, List<Engine> engines) {
        return new Table(
                String.format(Locale.ROOT, "%s, %,d rows: %s", day.workload().title(), day.rows(), subject),
                Stream.concat(Stream.of(Engine.VARVE), engines.stream())
                        .distinct()
                        .map(Engine::title)
                        .toList());
    }

    private Goal judged(Goal goal) {
        return day.workload() == Workload.TRADES ? goal : goal.unjudged();
    }
}
