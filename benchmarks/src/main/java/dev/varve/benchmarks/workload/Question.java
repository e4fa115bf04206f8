package dev.varve.benchmarks.workload;

/**
 * The queries, which each engine puts in its own language. None asks for an order. The first column of an answer
 * is unique, and times are nanoseconds since 1970.
 */
public enum Question {
    /** Gives every column. */
    SYMBOL_HOUR("rows of one symbol, one hour"),
    SUM("sum of price"),
    COUNT("count with two filters"),
    /** Gives sym, the average of price and the sum of size. */
    TOTALS_BY_SYMBOL("avg and sum by symbol"),
    /** Gives sym and price. */
    LAST_BY_SYMBOL("last price by symbol"),
    /** Gives the minute's start, the first, highest, lowest and last price, and the sum of size. */
    BARS("one-minute bars, busiest symbol");

    private final String title;

    Question(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
