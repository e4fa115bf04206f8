package dev.varve.benchmarks.workload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Devices that all report ten noisy measurements at the same regular times. One reading in twenty arrives late. */
final class Sensors implements Feed {
    static final int DEVICES = 4_000;
    static final int MEASUREMENTS = 10;

    private static final long START = Feed.nanosAt("00:00");
    private static final long USUAL_PERIOD = TimeUnit.SECONDS.toNanos(10);
    private static final int ONE_LATE_IN = 20;
    private static final int MOST_PERIODS_LATE = 5;
    private static final List<Column> COLUMNS = Stream.concat(
                    Stream.of(new Column("time", Column.Kind.TIMESTAMP), new Column("sym", Column.Kind.SYMBOL)),
                    IntStream.range(0, MEASUREMENTS).mapToObj(m -> new Column("m" + m, Column.Kind.FLOAT)))
            .toList();

    private final SplittableRandom random;
    private final List<String> devices = IntStream.range(0, DEVICES)
            .mapToObj(device -> String.format(Locale.ROOT, "device-%04d", device))
            .toList();
    private final double[] levels = new double[DEVICES * MEASUREMENTS];
    private final PriorityQueue<Late> late = new PriorityQueue<>(Comparator.comparingLong(Late::due));
    private final int readings;
    private final long period;
    private int taken;

    /** A reading that arrives when so many have been taken. */
    private record Late(long due, List<Object> row) {}

    Sensors(long seed, int readings) {
        this.random = new SplittableRandom(seed);
        this.readings = readings;
        this.period = Math.min(USUAL_PERIOD, TimeUnit.DAYS.toNanos(1) / (readings / DEVICES + 1));
        Arrays.setAll(levels, level -> random.nextDouble(49, 51));
    }

    @Override
    public List<Column> columns() {
        return COLUMNS;
    }

    @Override
    public Terms terms() {
        return new Terms(
                COLUMNS.get(2),
                COLUMNS.get(3),
                devices.get(99),
                START,
                START + TimeUnit.HOURS.toNanos(1),
                List.of(new Terms.Test(COLUMNS.get(4), 50.0), new Terms.Test(COLUMNS.get(5), 51.0)),
                devices.get(0));
    }

    @Override
    public List<Object> row() {
        while (taken < readings && (late.isEmpty() || late.element().due() > taken)) {
            List<Object> row = read();
            if (random.nextInt(ONE_LATE_IN) > 0) {
                return row;
            }
            late.add(new Late(taken + (long) DEVICES * random.nextInt(1, MOST_PERIODS_LATE + 1), row));
        }
        return late.remove().row();
    }

    private List<Object> read() {
        int device = taken % DEVICES;
        List<Object> row = new ArrayList<>(COLUMNS.size());
        row.add(START + period * (taken++ / DEVICES));
        row.add(devices.get(device));
        for (int m = 0; m < MEASUREMENTS; m++) {
            row.add(levels[device * MEASUREMENTS + m] + random.nextDouble(-2, 2) + random.nextDouble(-2, 2));
        }
        return row;
    }
}
