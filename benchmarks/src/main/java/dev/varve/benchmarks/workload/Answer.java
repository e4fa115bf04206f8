package dev.varve.benchmarks.workload;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A result in a form that can be compared: rows of longs, doubles and strings, ordered by the text of the first. */
public record Answer(List<List<Object>> rows) {
    /**
     * The relative difference allowed between doubles, since engines add in different orders. One missing row in 20
     * million moves a sum by about fifty times as much.
     */
    public static final double TOLERANCE = 1e-9;

    public Answer {
        rows = rows.stream()
                .sorted(Comparator.comparing(row -> row.get(0).toString()))
                .toList();
    }

    /** Describes the first difference, if there is one. */
    public Optional<String> differenceFrom(Answer other) {
        if (rows.size() != other.rows.size()) {
            return Optional.of(rows.size() + " rows against " + other.rows.size());
        }
        for (int row = 0; row < rows.size(); row++) {
            if (!agree(rows.get(row), other.rows.get(row))) {
                return Optional.of(rows.get(row) + " against " + other.rows.get(row));
            }
        }
        return Optional.empty();
    }

    private static boolean agree(List<Object> row, List<Object> other) {
        return row.size() == other.size()
                && IntStream.range(0, row.size()).allMatch(column -> isClose(row.get(column), other.get(column)));
    }

    private static boolean isClose(Object value, Object other) {
        if (value instanceof Double a && other instanceof Double b) {
            return Math.abs(a - b) <= TOLERANCE * Math.min(Math.abs(a), Math.abs(b));
        }
        return value.equals(other);
    }
}
