package dev.varve.benchmarks;

import static java.util.stream.Collectors.joining;

import dev.varve.benchmarks.Line.Target;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** The outcome of a benchmark in which all answers agreed. */
record Report(Plan plan, Timings timings, Map<Engine, String> versions, String machine) {
    private static final List<Engine> PEERS = List.of(Engine.DUCKDB, Engine.QUESTDB);

    String toMarkdown() {
        List<String> header = new ArrayList<>(List.of("work"));
        plan.engines().forEach(engine -> header.add(engine.title()));
        header.addAll(List.of("against the better peer", "target", "result"));

        StringBuilder text = new StringBuilder(row(header)).append(row(Collections.nCopies(header.size(), "---")));
        Line.ALL.forEach(line -> text.append(row(cells(line))));
        String engines = plan.engines().stream()
                .map(engine -> engine.title() + " " + versions.get(engine))
                .collect(joining(", "));
        return text + String.format(Locale.ROOT, """

                - %,d rows; runs of each write: %d. Times are medians, and a ratio above 1 means that Varve is faster.
                - Varve and QuestDB commit and sync each batch. DuckDB commits once, for the whole day.
                - Every answer agrees with a plain computation and with the other engines', floats within %.0e.
                - %s.
                - %s.
                """, plan.rows(), plan.runs(), Answer.TOLERANCE, engines, machine);
    }

    private List<String> cells(Line line) {
        List<String> cells = new ArrayList<>(List.of(line.title()));
        for (Engine engine : plan.engines()) {
            OptionalDouble nanos = timings.median(engine, line.parts());
            cells.add(nanos.isPresent() ? time(nanos.getAsDouble()) : "");
        }
        OptionalDouble ratio = ratio(line, PEERS);
        cells.add(ratio.isPresent() ? times(ratio.getAsDouble()) : "");
        Target target = line.target();
        if (target == null) {
            cells.addAll(List.of("", ""));
        } else {
            cells.add(target.times() + "x "
                    + (target.peer() == null ? "peer" : target.peer().title()));
            cells.add(verdict(line, target));
        }
        return cells;
    }

    /** Leaving a peer out of a run cannot earn a target. */
    private String verdict(Line line, Target target) {
        List<Engine> rivals = target.peer() == null ? PEERS : List.of(target.peer());
        OptionalDouble ratio = ratio(line, rivals);
        if (ratio.isEmpty() || !plan.engines().containsAll(rivals)) {
            return "not judged";
        }
        return (ratio.getAsDouble() >= target.times() ? "met, " : "missed, ") + times(ratio.getAsDouble());
    }

    /** The fastest rival's time over Varve's. */
    private OptionalDouble ratio(Line line, List<Engine> rivals) {
        OptionalDouble varve = timings.median(Engine.VARVE, line.parts());
        OptionalDouble best = rivals.stream()
                .flatMapToDouble(rival -> timings.median(rival, line.parts()).stream())
                .min();
        return varve.isPresent() && best.isPresent()
                ? OptionalDouble.of(best.getAsDouble() / varve.getAsDouble())
                : OptionalDouble.empty();
    }

    static String time(double nanos) {
        return nanos >= 1e9
                ? threeDigits(nanos / 1e9, RoundingMode.HALF_UP) + " s"
                : threeDigits(nanos / 1e6, RoundingMode.HALF_UP) + " ms";
    }

    /** Rounded down, so that a near miss does not read as its target. */
    private static String times(double ratio) {
        return threeDigits(ratio, RoundingMode.DOWN) + "x";
    }

    private static String threeDigits(double value, RoundingMode rounding) {
        return BigDecimal.valueOf(value).round(new MathContext(3, rounding)).toPlainString();
    }

    static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
