package dev.varve.benchmarks.workload;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Draws the trades of one day in order of arrival. */
final class Market implements Feed {
    static final long OPEN = Feed.nanosAt("09:30");
    static final long CLOSE = Feed.nanosAt("16:00");
    static final int SYMBOLS = 5_000;
    static final int EXCHANGES = 12;

    private static final Column EXCHANGE = new Column("ex", Column.Kind.SYMBOL);
    private static final Column PRICE = new Column("price", Column.Kind.FLOAT);
    private static final Column SIZE = new Column("size", Column.Kind.LONG);

    private final List<String> symbols;
    private final List<String> exchanges;
    private final double[] zipf = new double[SYMBOLS];
    private final int[] cents = new int[SYMBOLS];
    private final SplittableRandom random;
    private final SplittableRandom gaps;
    private final double nanosPerGap;
    private double elapsedGaps;
    private long drawn;

    record Trade(long time, String sym, String ex, double price, long size) {}

    Market(long seed, int trades) {
        random = new SplittableRandom(seed);
        symbols = names(SYMBOLS, 3, 5);
        exchanges = names(EXCHANGES, 4, 4);
        Arrays.setAll(cents, rank -> random.nextInt(1_000, 51_001));
        double weight = 0;
        for (int rank = 0; rank < SYMBOLS; rank++) {
            weight += 1.0 / (rank + 1);
            zipf[rank] = weight;
        }

        // The gaps are drawn twice, first only for their sum, so that any number of trades fills the session.
        long gapSeed = random.nextLong();
        SplittableRandom rehearsal = new SplittableRandom(gapSeed);
        double allGaps = 0;
        for (long gap = 0; gap <= trades; gap++) {
            allGaps += exponential(rehearsal);
        }
        gaps = new SplittableRandom(gapSeed);
        nanosPerGap = (double) (CLOSE - OPEN - trades) / allGaps;
    }

    @Override
    public List<Column> columns() {
        return List.of(
                new Column("time", Column.Kind.TIMESTAMP),
                new Column("sym", Column.Kind.SYMBOL),
                EXCHANGE,
                PRICE,
                SIZE);
    }

    @Override
    public Terms terms() {
        return new Terms(
                PRICE,
                SIZE,
                symbols.get(99),
                Feed.nanosAt("11:00"),
                Feed.nanosAt("12:00"),
                List.of(new Terms.Test(EXCHANGE, exchanges.get(0)), new Terms.Test(SIZE, 300L)),
                symbols.get(0));
    }

    @Override
    public List<Object> row() {
        Trade trade = next();
        return List.of(trade.time(), trade.sym(), trade.ex(), trade.price(), trade.size());
    }

    /** Busiest first, an order that has nothing to do with the alphabet's. */
    List<String> symbols() {
        return symbols;
    }

    /** Busiest first. */
    List<String> exchanges() {
        return exchanges;
    }

    /**
     * Each trade is at least a nanosecond after the one before, so "first" and "last" mean the same to every engine.
     */
    Trade next() {
        elapsedGaps += exponential(gaps);
        long time = OPEN + (long) (elapsedGaps * nanosPerGap) + drawn++;
        int found = Arrays.binarySearch(zipf, random.nextDouble(zipf[SYMBOLS - 1]));
        int rank = found < 0 ? -found - 1 : found;
        String exchange = exchanges.get(Math.min(random.nextInt(EXCHANGES), random.nextInt(EXCHANGES)));
        cents[rank] = Math.max(1, cents[rank] + random.nextInt(-2, 3));
        long size = random.nextInt(10) < 6 ? 100L * random.nextInt(1, 6) : random.nextInt(1, 100);
        return new Trade(time, symbols.get(rank), exchange, cents[rank] / 100.0, size);
    }

    private List<String> names(int count, int shortest, int longest) {
        Set<String> names = new LinkedHashSet<>();
        while (names.size() < count) {
            char[] letters = new char[random.nextInt(shortest, longest + 1)];
            for (int i = 0; i < letters.length; i++) {
                letters[i] = (char) random.nextInt('A', 'Z' + 1);
            }
            names.add(new String(letters));
        }
        return List.copyOf(names);
    }

    private static double exponential(SplittableRandom random) {
        return -StrictMath.log(1 - random.nextDouble());
    }
}
