package dev.varve.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Trades in the shares of made-up companies, whose prices walk at random. Every run gives the same ones. */
final class Market {
    record Company(String sym, String name, String sector) {}

    /** The earlier in the list, the more often traded. */
    static final List<Company> COMPANIES = List.of(
            new Company("SILT", "Silt Systems", "software"),
            new Company("CLAY", "Clay Mutual", "finance"),
            new Company("TARN", "Tarn Hydro", "energy"),
            new Company("MARL", "Marl & Chalk", "materials"),
            new Company("ESKR", "Esker Freight", "transport"),
            new Company("FIRN", "Firn Archives", "software"),
            new Company("PEAT", "Peat Power", "energy"),
            new Company("LOAM", "Loam Savings", "finance"),
            new Company("TUFA", "Tufa Stoneworks", "materials"),
            new Company("FJRD", "Fjord Ferries", "transport"));

    private static final long SEED = 1862;

    private final SplittableRandom random = new SplittableRandom(SEED);
    private final byte[][] syms =
            COMPANIES.stream().map(company -> company.sym().getBytes(UTF_8)).toArray(byte[][]::new);
    private final double[] cents =
            random.doubles(COMPANIES.size(), 2_000, 30_000).toArray();

    /** Fills a batch of the {@code trade} table with rows in the order of their times. */
    void trade(Instant start, Duration length, int rows, VectorSchemaRoot batch) {
        TimeStampVector time = (TimeStampVector) batch.getVector("time");
        VarCharVector sym = (VarCharVector) batch.getVector("sym");
        Float8Vector price = (Float8Vector) batch.getVector("price");
        BigIntVector size = (BigIntVector) batch.getVector("size");
        batch.getFieldVectors().forEach(vector -> vector.setInitialCapacity(rows));
        batch.allocateNew();
        long first = Duration.between(Instant.EPOCH, start).toNanos();
        long gap = length.toNanos() / rows;
        for (int row = 0; row < rows; row++) {
            int company = Math.min(random.nextInt(syms.length), random.nextInt(syms.length));
            cents[company] *= 1 + (random.nextDouble() - 0.5) * 2e-4;
            time.set(row, first + row * gap + random.nextLong(gap));
            sym.setSafe(row, syms[company]);
            price.set(row, Math.rint(cents[company]) / 100);
            size.set(row, 10L * (1 + random.nextInt(1 + random.nextInt(100))));
        }
        batch.setRowCount(rows);
    }
}
