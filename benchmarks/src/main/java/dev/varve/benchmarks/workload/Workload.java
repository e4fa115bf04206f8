package dev.varve.benchmarks.workload;

import java.util.List;
import java.util.Locale;

/** Two shapes of data, so that nothing is tuned to one. */
public enum Workload {
    /** The one that the targets are set for. */
    TRADES,
    /** A quarter as many rows, which are about as many bytes. */
    SENSORS;

    private static final long SEED = 1;

    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The day that stands for so many trades. */
    public Day day(int trades) {
        int rows = this == TRADES ? trades : trades / 4;
        return new Day(this, feed(rows), rows);
    }

    public List<Column> columns() {
        return feed(0).columns();
    }

    private Feed feed(int rows) {
        return this == TRADES ? new Market(SEED, rows) : new Sensors(SEED, rows);
    }
}
