package dev.varve;

import dev.varve.inventory.Tarball;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;

/** The tiers and rows that the tests of migration use. */
final class Tiered {
    static final String INVENTORY = "cold/inventory.tgz";
    static final Duration RELOAD = Duration.ofMinutes(10);

    private Tiered() {}

    /** A date is hot for two days, warm for three more, and then cold. */
    static Assembly.Builder tiers(Assembly.Builder builder) {
        return builder.tier("hot", t -> t.retainTime(Duration.ofDays(2)))
                .tier("warm", t -> t.store("warm").compression("zstd").retainTime(Duration.ofDays(3)))
                .tier("cold", t -> t.objectFolder("cold").inventory("inventory.tgz"));
    }

    static Assembly assembly(Path folder) {
        return tiers(Trades.tuned(folder)).build();
    }

    /** Rows of a day in January whose sizes count up from {@code first}. */
    static List<List<Object>> day(int day, long first, int count) {
        Instant start = LocalDate.of(2026, 1, day).atStartOfDay().toInstant(ZoneOffset.UTC);
        return LongStream.range(first, first + count)
                .mapToObj(n -> Batches.row(start.plusMillis(n), "S" + n % 7, (double) n / 100, n))
                .toList();
    }

    /** Ten rows on each of some days, numbered from 0, in their dates. */
    static void store(Database db, int... days) {
        for (int i = 0; i < days.length; i++) {
            Trades.append(db, day(days[i], 10L * i, 10));
        }
        db.endOfDay();
    }

    static List<Object> sortedSizes(Database db) {
        return Batches.read(db, Query.from("trade").select("size").sortBy("size")).stream()
                .map(row -> row.get(0))
                .toList();
    }

    static List<String> objects(Path folder) {
        return Trades.files(folder.resolve("cold"), ".parquet");
    }

    static List<String> listed(Path folder) throws IOException {
        return Tarball.unpack(INVENTORY, Files.readAllBytes(folder.resolve(INVENTORY)))
                .catalog()
                .segments()
                .map(segment -> segment.place().path())
                .sorted()
                .toList();
    }

    static List<String> texts(List<Move> moves) {
        return moves.stream().map(Move::toString).toList();
    }
}
