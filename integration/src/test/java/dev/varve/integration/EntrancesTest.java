package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.RowWriter;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EntrancesTest extends ServedTest {
    private static final List<String> ENTRANCES = List.of("json", "csv", "arrow", "q", "writer", "staged");
    private static final Instant TIME = Instant.parse("2026-03-29T01:30:00.000000001Z");
    private static final String[] SYMBOLS = {"A B", "a/b", "..", "😀", ""};
    private static final double[] NUMBERS = {0.1, -0.0, Double.NaN, 1e300, Double.POSITIVE_INFINITY};
    private static final String CSV = """
            time,sym,number
            2026-03-29T01:30:00.000000001,A B,0.1
            2026-03-29T03:30:00.000000001+02:00,a/b,-0.0
            2026.03.29D01:30:00.000000001,..,NaN
            2026-03-29 01:30:00.000000001,😀,1e300
            2026-03-29T01:30:00.000000001Z,,inf
            """;

    @Test
    void theSameRowsThroughEachMakeTheSameTable() throws Exception {
        Client client = served.start(ENTRANCES.stream()
                .map(
                        name -> name
                                + ": {prtnCol: time, columns: [{name: time, type: timestamp}, {name: sym, type: symbol}, {name: number, type: float}]}")
                .collect(joining(", ", "{name: doors, tables: {", "}}")));

        client.post("/publish/csv", CSV).ok();
        client.post("/publish/json", client.rows("{'table':'csv'}").toString()).ok();
        client.post(
                        "/publish/arrow",
                        client.with("Accept", "application/vnd.apache.arrow.stream")
                                .post("/data", "{'table':'csv'}")
                                .body())
                .ok();
        com.kx.c.setEncoding("UTF-8");
        served.q("").k(".u.upd", "q", new Object[] {
            Collections.nCopies(5, TIME).toArray(Instant[]::new), SYMBOLS, NUMBERS
        });
        try (RowWriter rows = served.database().writer("writer")) {
            IntStream.range(0, 5)
                    .forEach(row -> rows.set("time", TIME)
                            .set("sym", SYMBOLS[row])
                            .set("number", NUMBERS[row])
                            .endRow());
        }
        Files.writeString(
                Files.createDirectories(folder.resolve("db/hdb/staging/batch")).resolve("staged.csv"), CSV);
        client.post("/ingest", "{'name':'batch'}").ok();
        soon().until(() -> client.stored() == 30);
        client.post("/eod").ok();

        assertThat(ENTRANCES)
                .allSatisfy(table -> assertThat(client.with("Accept", "text/csv")
                                .post("/data", "{'table':'" + table + "'}")
                                .text()
                                .replace("2026-03-29T01:30:00.000000001,", "")
                                .lines())
                        .containsExactly("time,sym,number", "A B,0.1", "a/b,-0.0", "..,", "😀,1e300", ",Infinity"));
    }
}
