package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.memory.Arena;
import dev.varve.vector.MemoryTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However long the values, and however often a query repeats one, it holds a few blocks' worth at a time. */
@ExtendWith(NoLeaks.class)
class LongValuesTest {
    private static final String LONG = "x".repeat(16_000);
    private static final int ROWS = 9_000;

    private static Database db;

    @BeforeAll
    static void open(@TempDir Path folder) {
        db = Database.open(Assembly.builder("long", folder)
                .journalSync("none")
                .table(
                        "ref",
                        t -> t.column("id", "long")
                                .column("text", "string")
                                .column("longer", "string")
                                .primaryKey("id"))
                .table(
                        "t",
                        t -> t.column("n", "long")
                                .column("id", "long")
                                .column("text", "string")
                                .column("sym", "symbol")
                                .foreignKey("id", "ref", "id"))
                .build());
        Batches.append(db, "ref", List.of(Batches.row(1L, LONG, LONG.repeat(2))));
        for (long first = 0; first < ROWS; first += 1000) {
            List<List<Object>> rows = LongStream.range(first, first + 1000)
                    .mapToObj(n -> Batches.row(n, 1L, n == 0 ? LONG : null, null))
                    .toList();
            try (VectorSchemaRoot batch = Batches.of(db.schema("t"), rows)) {
                VarCharVector symbols = (VarCharVector) batch.getVector("sym");
                symbols.reset();
                byte[] symbol = LONG.getBytes(UTF_8);
                IntStream.range(0, rows.size()).forEach(row -> symbols.setSafe(row, symbol));
                symbols.setValueCount(rows.size());
                db.append("t", batch);
            }
        }
        db.endOfDay();
    }

    @AfterAll
    static void close() {
        db.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"agg\": [\"text\"], \"fill\": \"forward\"",
                "\"agg\": [\"ref.text\"]",
                "\"agg\": [\"ref.text\"], \"sortCols\": [\"-n\"]",
                "\"agg\": [\"sym\"]",
                "\"agg\": [\"sym\"], \"filter\": [[\"<>\", \"n\", 7]], \"sortCols\": [\"-n\"]",
                "\"agg\": [[\"last\", \"last\", \"sym\"]], \"groupBy\": [\"n\"]",
                "\"agg\": [[\"rows\", \"count\", \"n\"]], \"groupBy\": [\"sym\", \"n\"]"
            })
    void aResultOfLongValuesStreams(String request) throws IOException {
        long rows = 0;
        try (ArrowReader reader = db.query(Query.fromJson("{\"table\": \"t\", " + request + "}"))) {
            while (reader.loadNextBatch()) {
                VectorSchemaRoot batch = reader.getVectorSchemaRoot();
                assertThat(batch.getFieldVectors().stream().filter(VarCharVector.class::isInstance))
                        .singleElement()
                        .satisfies(text -> assertThat(text.getObject(batch.getRowCount() - 1))
                                .hasToString(LONG));
                assertThat(batch.getRowCount() - 1L).isLessThanOrEqualTo(MemoryTable.FULL_BLOCK_BYTES / LONG.length());
                rows += batch.getRowCount();
            }
        }
        assertThat(rows).isEqualTo(request.contains("filter") ? ROWS - 1 : ROWS);
    }

    @Test
    void aSortForAFewRowsKeepsFew() {
        long before = Arena.outstandingBytes();
        try (RowCursor rows =
                db.cursor(Query.from("t").select("ref.text").sortBy("n").limit(2))) {
            assertThat(rows.next()).isTrue();
            assertThat(Arena.outstandingBytes() - before).isLessThan(MemoryTable.FULL_BLOCK_BYTES);
        }
    }

    @Test
    void aFilterThatWouldSpellOutTooMuchIsRefused() {
        assertThatThrownBy(() -> Batches.read(db, Query.from("t").where(Filter.like("ref.longer", "y*"))))
                .hasMessageContainingAll("ref.longer", "the limit is 256 MiB");
    }
}
