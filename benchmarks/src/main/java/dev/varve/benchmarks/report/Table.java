package dev.varve.benchmarks.report;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Figures that share their columns. */
public record Table(String title, List<String> columns, List<Figure> figures) {
    public Table(String title, List<String> columns) {
        this(title, columns, new ArrayList<>());
    }

    /** The values are those of the first columns. */
    public void add(String work, Unit unit, @Nullable Goal goal, double... values) {
        add(work, unit, goal, IntStream.range(0, values.length).boxed().collect(toMap(columns::get, c -> values[c])));
    }

    public void add(String work, Unit unit, @Nullable Goal goal, Map<String, Double> values) {
        figures.add(new Figure(work, unit, columns, values, goal));
    }

    /** Columns with nothing in them are left out. */
    public String toMarkdown() {
        Map<String, Function<Figure, String>> cells = new LinkedHashMap<>();
        cells.put("work", Figure::work);
        columns.forEach(column -> cells.put(
                column,
                figure -> figure.value(column).stream()
                        .mapToObj(figure.unit()::show)
                        .collect(joining())));
        cells.put("ratio", Figure::shownRatio);
        cells.put("target", Figure::target);
        cells.put("result", Figure::result);
        cells.values().removeIf(cell -> figures.stream().map(cell).allMatch(String::isEmpty));
        return "### " + title + "\n\n" + row(cells.keySet().stream()) + "|---".repeat(cells.size()) + "|\n"
                + figures.stream()
                        .map(figure -> row(cells.values().stream().map(cell -> cell.apply(figure))))
                        .collect(joining());
    }

    private static String row(Stream<String> cells) {
        return cells.collect(joining(" | ", "| ", " |\n"));
    }
}
