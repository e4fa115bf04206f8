package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.Database;
import dev.varve.cli.Shell.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that move, count and check what is stored. */
class UpkeepTest {
    private final Path folder;
    private final Shell shell;

    UpkeepTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
        shell.pipe(Shell.PARCELS, "append", "parcel", "-").output();
    }

    @Test
    void rowsMoveDownTheTiers() {
        assertThat(shell.run("eoi").output())
                .isEqualTo("ended the interval: 0 rows in rdb, 5 rows in idb, 0 rows in hdb\n");
        assertThat(shell.run("eod").output()).isEqualTo("ended the day: 0 rows in rdb, 0 rows in idb, 5 rows in hdb\n");
        assertThat(shell.column("parcel", "amount")).containsExactly("1", "2", "3", "4", "5");
    }

    @Test
    void statusAsJsonHasNumbers() throws IOException {
        shell.run("eod").output();
        ObjectMapper json = new ObjectMapper();

        JsonNode status = json.readTree(shell.run("status", "--json").output());

        long bytes = status.at("/tiers/2/bytes").longValue();
        assertThat(bytes).isPositive();
        assertThat(status).isEqualTo(json.readTree("""
                {"tiers": [{"name": "rdb", "rows": 0, "bytes": 0, "partitions": 0},
                           {"name": "idb", "rows": 0, "bytes": 0, "partitions": 0},
                           {"name": "hdb", "rows": 5, "bytes": BYTES, "partitions": 2}],
                 "tables": [{"name": "parcel", "rows": 5, "dates": 2,
                             "earliest": "2026-03-02T09:00:00.000000000", "latest": "2026-03-03T23:30:00.000000000"},
                            {"name": "fleet", "rows": 0, "dates": 0, "earliest": null, "latest": null},
                            {"name": "receipt", "rows": 0, "dates": 0, "earliest": null, "latest": null}],
                 "warnings": []}
                """.replace("BYTES", Long.toString(bytes))));
    }

    @Test
    void statusForPeopleIsAligned() {
        assertThat(shell.run("status").output()).endsWith("""

                table    rows  dates                       earliest                         latest
                -------  ----  -----  -----------------------------  -----------------------------
                parcel      5      2  2026-03-02T09:00:00.000000000  2026-03-03T23:30:00.000000000
                fleet       0      0
                receipt     0      0
                """);
    }

    @Test
    void verifyNamesEachDamagedFile() throws IOException {
        shell.run("eod").output();
        assertThat(shell.run("verify").output()).startsWith("intact: the catalog, the journal and 2 segments (");
        List<Path> files;
        try (Stream<Path> paths = Files.walk(folder)) {
            files = paths.filter(path -> path.toString().endsWith("amount.arrow"))
                    .toList();
        }
        byte[] bytes = Files.readAllBytes(files.get(0));
        bytes[bytes.length / 2] ^= 1;
        Files.write(files.get(0), bytes);
        Files.delete(files.get(1));

        Outcome damaged = shell.run("verify");

        assertThat(damaged.code()).isEqualTo(1);
        assertThat(damaged.out())
                .hasLineCount(2)
                .contains(files.get(0).toString(), files.get(1).toString());
        assertThat(damaged.err())
                .isEqualTo(
                        "varve: found 2 problems; put good copies in place, or take damaged segments out with --set-aside\n");
    }

    @Test
    void readingWorksBesideAWriterAndWritingDoesNot() {
        try (Database writer = Database.open(folder.resolve("assembly.yaml"))) {
            writer.endOfInterval();

            assertThat(shell.column("parcel", "amount")).hasSize(5);
            assertThat(shell.run("status").output()).containsPattern("idb +5 ");
            assertThat(shell.run("verify").output()).startsWith("intact");
            assertThat(shell.run("eod").complaint(1)).contains("writer");
        }
    }

    @Test
    void countTakesAStar() {
        assertThat(shell.query("parcel", "--select", "count(*)")).containsExactly("count", "5");
    }

    @Test
    void deleteNeedsToBeToldWhichRows() {
        assertThat(shell.run("delete", "parcel").complaint(2)).contains("--all");
        assertThat(shell.run("delete", "parcel", "--start", "").complaint(2)).contains("--start is empty");
        assertThat(shell.run("delete", "fleet", "--end", "2026-01-01").complaint(2))
                .contains("no prtnCol");
        assertThat(shell.run("delete", "parcel", "--end", "2026-03-03", "--filter", "van = red")
                        .output())
                .isEqualTo("deleted 2 rows from parcel\n");
        assertThat(shell.column("parcel", "amount")).containsExactly("2", "4", "5");
        assertThat(shell.run("delete", "parcel", "--all").output()).isEqualTo("deleted 3 rows from parcel\n");
    }

    @Test
    void aSnapshotIsTakenListedRestoredAndDropped() {
        String snapshot = folder.resolve("monday").toString();
        String elsewhere = folder.resolve("elsewhere").toString();
        assertThat(shell.run("snapshot", snapshot).output()).contains("5 rows in idb");
        assertThat(shell.run("snapshot").output()).isEqualTo(snapshot + "\n");
        assertThat(shell.run("restore", snapshot).complaint(2)).contains("there is a catalog");
        assertThat(shell.run("restore", snapshot, "--root", elsewhere).output()).contains("5 rows in idb");
        shell.run("snapshot", "--drop", snapshot).output();
        assertThat(shell.run("snapshot").output()).isEmpty();
        assertThat(shell.query("parcel", "--root", elsewhere)).hasSize(6);
    }
}
