package dev.varve.benchmarks.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A line of a table.
 *
 * @param columns the table's, of which the first is Varve's own
 * @param values by column, where there is one
 */
public record Figure(
        String work,
        Unit unit,
        List<String> columns,
        Map<String, Double> values,
        @Nullable Goal goal) {
    public OptionalDouble value(String column) {
        Double value = values.get(column);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public OptionalDouble own() {
        return value(columns.get(0));
    }

    public Optional<Boolean> isMet() {
        return goal == null ? Optional.empty() : goal.isMet(this);
    }

    OptionalDouble over(String column) {
        return value(column).stream()
                .flatMap(other -> own().stream().map(own -> own / other))
                .findFirst();
    }

    OptionalDouble ratio() {
        return goal == null ? OptionalDouble.empty() : goal.ratio(this);
    }

    String shownRatio() {
        return goal == null || ratio().isEmpty() ? "" : goal.show(ratio().getAsDouble());
    }

    String target() {
        return goal == null ? "" : goal.target(unit);
    }

    String result() {
        return isMet().map(met -> met ? "met" : "missed").orElse(target().isEmpty() ? "" : "not judged");
    }
}
