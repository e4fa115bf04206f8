package dev.varve.benchmarks;

import static dev.varve.benchmarks.Write.APPEND;
import static dev.varve.benchmarks.Write.END_OF_DAY;
import static dev.varve.benchmarks.Write.END_OF_INTERVAL;
import static dev.varve.benchmarks.Write.INDEX;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line of the report: the work whose times it adds up, and how fast Varve aims to be at it. */
record Line(String title, List<Work> parts, @Nullable Target target) {
    static final List<Line> ALL = List.of(
            new Line("append", List.of(APPEND), new Target(3, Engine.QUESTDB)),
            new Line("EOI", List.of(END_OF_INTERVAL), null),
            new Line("EOD: sort the day", List.of(END_OF_DAY), new Target(3, null)),
            // Varve sorts at EOI and merges at EOD, so EOD alone is only part of what a peer's sort does.
            new Line("EOI + EOD", List.of(END_OF_INTERVAL, END_OF_DAY), new Target(3, null)),
            new Line("index the day", List.of(INDEX), null),
            new Line(
                    "append + EOI + EOD, or + index",
                    List.of(APPEND, END_OF_INTERVAL, END_OF_DAY, INDEX),
                    new Target(2, Engine.DUCKDB)),
            query(Question.SYMBOL_HOUR, 2),
            query(Question.SUM, 1),
            query(Question.COUNT, 1),
            query(Question.TOTALS_BY_SYMBOL, 4),
            query(Question.LAST_BY_SYMBOL, 1),
            query(Question.BARS, 4));

    /** To be this many times as fast as a peer: the one named, or else the better one. */
    record Target(int times, @Nullable Engine peer) {}

    private static Line query(Question question, int times) {
        return new Line(question.title(), List.of(question), new Target(times, null));
    }
}
