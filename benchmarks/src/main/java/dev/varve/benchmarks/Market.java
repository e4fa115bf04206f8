package dev.varve.benchmarks;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Draws the trades of one day in order of arrival. The same seed and count give the same trades on any machine. */
final class Market {
    static final int SYMBOLS = 5_000;
    static final int EXCHANGES = 12;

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
        nanosPerGap = (double) (TradingDay.CLOSE - TradingDay.OPEN - trades) / allGaps;
    }

    /** Busiest first, an order that has nothing to do with the alphabet's. */
    List<String> symbols() {
        return symbols;
    }

    /** Busiest first. */
    List<String> exchanges() {
        return exchanges;
    }

    /** Each trade is at least a nanosecond after the one before, so "first" and "last" mean the same to every engine. */
    Trade next() {
        elapsedGaps += exponential(gaps);
        long time = TradingDay.OPEN + (long) (elapsedGaps * nanosPerGap) + drawn++;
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
