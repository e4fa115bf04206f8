package dev.varve;

import static dev.varve.Batches.read;
import static dev.varve.Batches.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A small limit on a large date passes over most blocks, and must still give the ends of the whole order. */
@ExtendWith(NoLeaks.class)
class FirstAndLastRowsTest {
    private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");
    private static final int ROWS = 200_000;

    @TempDir
    Path folder;

    @Test
    void aLimitGivesTheEndsOfTheWholeAnswer() {
        Random random = new Random(1);
        // Times repeat, so that a limit falls among ties.
        List<List<Object>> rows = LongStream.range(0, ROWS)
                .mapToObj(id -> row(START.plusSeconds(random.nextInt(ROWS / 3)), "s" + random.nextInt(50), id))
                .toList();
        List<List<Object>> ordered = rows.stream()
                .sorted(Comparator.<List<Object>, Instant>comparing(row -> (Instant) row.get(0))
                        .thenComparing(row -> (String) row.get(1)))
                .toList();
        try (Database db = Database.open(Assembly.builder("ends", folder)
                .table(
                        "t",
                        table -> table.column("time", "timestamp")
                                .column("sym", "symbol")
                                .column("id", "long")
                                .partitionBy("time")
                                .sortBy("sym", "time"))
                .build())) {
            Batches.append(db, "t", rows.subList(0, ROWS / 2));
            db.endOfInterval();
            Batches.append(db, "t", rows.subList(ROWS / 2, ROWS));
            checkEnds(db, ordered);
            db.endOfDay();
            checkEnds(db, ordered);
        }
    }

    private static void checkEnds(Database db, List<List<Object>> ordered) {
        for (long mostId : new long[] {ROWS, 1000, 3, -1}) {
            Query query = Query.from("t").where(Filter.atMost("id", mostId));
            List<List<Object>> all =
                    ordered.stream().filter(row -> (Long) row.get(2) <= mostId).toList();
            for (int limit : new int[] {0, 1, 2, 11}) {
                int count = Math.min(limit, all.size());
                assertThat(read(db, query.limit(limit))).isEqualTo(all.subList(0, count));
                assertThat(read(db, query.limit(-limit))).isEqualTo(all.subList(all.size() - count, all.size()));
            }
        }
    }
}
