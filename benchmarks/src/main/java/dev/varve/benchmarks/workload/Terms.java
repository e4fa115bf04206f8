package dev.varve.benchmarks.workload;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * What the questions ask about.
 *
 * @param price the column that is summed and averaged, and whose last values and bars are wanted
 * @param size the column that is summed beside it
 * @param symbol the one whose rows are fetched, from {@code start} up to but not including {@code end}
 * @param counted selects the rows that are counted; no block statistics can decide either test
 */
public record Terms(
        Column price, Column size, String symbol, long start, long end, List<Test> counted, String busiestSymbol) {
    /** A symbol must equal the value, and a number must be at least that. */
    public record Test(Column column, Object value) {
        public String toSql() {
            return column.name() + (value instanceof String ? " = '" + value + "'" : " >= " + value);
        }

        boolean passes(Object actual) {
            return value instanceof Number least
                    ? ((Number) actual).doubleValue() >= least.doubleValue()
                    : actual.equals(value);
        }
    }

    public String countedInSql() {
        return counted.stream().map(Test::toSql).collect(joining(" AND "));
    }
}
