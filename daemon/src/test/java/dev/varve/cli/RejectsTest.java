package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RejectsTest {
    private static final String ROWS =
            "time,van,kilos,amount\n" + "2026-03-02,a,1,1\n" + "2026-03-02,\"b\"\"\",heavy,2\n" + ",c,1,3\n"
                    + "=1+1,d\n" + "2026-03-02," + "e".repeat(20_000) + ",1,5\n" + "2026-03-02,f,1,6\n";

    private final Path folder;
    private final Shell shell;

    RejectsTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"append", "load"})
    void eachRowIsStoredOrRejected(String command) throws IOException {
        Path rejects = folder.resolve("bad.csv");

        Shell.Outcome outcome = shell.pipe(ROWS, command, "parcel", "-", "--rejects", rejects.toString());

        assertThat(outcome.code()).isZero();
        assertThat(outcome.out()).isEqualTo("read 6 rows: stored 2 in parcel, rejected 4 to " + rejects + "\n");
        assertThat(outcome.err()).contains("line 3, column 'kilos'");
        assertThat(shell.column("parcel", "amount")).containsExactly("1", "6");
        assertThat(Files.readAllLines(rejects))
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("file,line,column,cause,row"),
                        line -> assertThat(line)
                                .startsWith("\"standard input\",\"3\",\"kilos\"")
                                .endsWith("\"2026-03-02,\"\"b\"\"\"\"\"\",heavy,2\""),
                        line -> assertThat(line)
                                .endsWith("\"4\",\"time\",\"the partition column cannot be null\",\",c,1,3\""),
                        line -> assertThat(line).endsWith(",\"'=1+1,d\""),
                        line -> assertThat(line).contains("\"6\",\"van\",\"a symbol may have"));
    }

    @Test
    void asJsonLinesARowIsExact() throws IOException {
        Path rejects = folder.resolve("bad.jsonl");
        assertThat(shell.pipe(ROWS, "load", "parcel", "-", "--rejects", rejects.toString())
                        .code())
                .isZero();

        assertThat(Files.readAllLines(rejects).get(2))
                .startsWith("{\"file\":\"standard input\",\"line\":5,")
                .endsWith("\"row\":\"=1+1,d\"}");
    }

    @Test
    void aQuoteThatSwallowsRowsStillFailsTheLoad() {
        String rejects = shell.file("bad.csv", "as it was");

        assertThat(shell.pipe(
                                ROWS + "2026-03-02,\"g,1,7\n2026-03-02,h,1,8\n",
                                "load",
                                "parcel",
                                "-",
                                "--rejects",
                                rejects)
                        .complaint(1))
                .contains("nothing was stored", "line 8", "is not closed");
        assertThat(Path.of(rejects)).hasContent("as it was");
    }

    @Test
    void anInputIsNeverReplaced() {
        String file = shell.file("in.csv", ROWS);

        assertThat(shell.run("load", "parcel", file, "--rejects", file).complaint(2))
                .contains("would replace");
    }

    @Test
    void columnsCanBeLeftOutOrAbsentAndNullsNamed() {
        String csv = "time,driver,kilos\n2026-03-02,Kim,-999\n";

        assertThat(shell.pipe(csv, "load", "parcel", "-", "--skip", "driver").complaint(1))
                .contains("'van', 'amount'; --allow-missing");
        shell.pipe(csv, "load", "parcel", "-", "--skip", "driver", "--allow-missing", "--null", "-999")
                .output();
        assertThat(shell.query("parcel")).endsWith("2026-03-02T00:00:00.000000000,,,");
    }
}
