package dev.varve;

import static dev.varve.Batches.read;
import static dev.varve.Batches.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One segment that is grouped by its first sort column takes its runs for the groups. The stream tier must hash them.
 */
@ExtendWith(NoLeaks.class)
class GroupsByRunsTest {
    private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"symbol, time", "symbol, size", "long, time", "float, time"})
    void runsGiveTheGroupsThatHashingDoes(String keyType, String secondSortColumn) {
        Assembly assembly = Assembly.builder("runs", folder)
                .table(
                        "t",
                        table -> table.column("time", "timestamp")
                                .column("key", keyType)
                                .column("size", "long")
                                .partitionBy("time")
                                .sortBy("key", secondSortColumn)
                                .attribute("key", "parted"))
                .build();
        Query grouped = Query.from("t")
                .groupBy("key")
                .aggregate("n", "count")
                .aggregate("total", "sum", "size")
                .aggregate("open", "first", "size")
                .aggregate("close", "last", "size");
        List<Query> queries = List.of(
                grouped,
                grouped.limit(3),
                grouped.limit(-3),
                grouped.where(Filter.equal("size", 7)),
                grouped.where(Filter.equal("size", -1)),
                grouped.between(START.plusSeconds(100), START.plusSeconds(130)),
                Query.from("t").groupBy("key"));
        try (Database db = Database.open(assembly)) {
            Batches.append(db, "t", rows(keyType));
            List<List<List<Object>>> hashed =
                    queries.stream().map(query -> read(db, query)).toList();
            assertThat(hashed.get(0).size()).isGreaterThan(100);
            db.endOfDay();
            assertThat(queries.stream().map(query -> read(db, query))).isEqualTo(hashed);
        }
    }

    /** More than a block, with null keys, ties in time, and runs both long and of one row. */
    private static List<List<Object>> rows(String keyType) {
        Random random = new Random(1);
        return IntStream.range(0, 70_000)
                .mapToObj(row -> {
                    long number = (long) (random.nextGaussian() * 30);
                    Object key = switch (keyType) {
                        case "symbol" -> "s" + number;
                        case "long" -> number;
                        default -> number / 4.0;
                    };
                    return row(START.plusSeconds(random.nextInt(2000)), number == 5 ? null : key, random.nextLong(500));
                })
                .toList();
    }
}
