package dev.varve.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntakeTest {
    private static final String HEADER = "time,van,kilos,amount\n";

    private final Path folder;
    private final Shell shell;

    IntakeTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
    }

    @ParameterizedTest
    @CsvSource({"append, 'rdb +7 '", "load, 'hdb +7 '"})
    void storesFilesAndStandardInputTogether(String command, String tier) {
        String first = shell.file("a.csv", Shell.PARCELS);
        String empty = shell.file("b.csv", HEADER);
        String reordered = "amount;kilos;van;time\n6;1;red;2026-03-04\n7;1;red;2026-03-05\n";

        assertThat(shell.pipe(reordered, command, "parcel", first, empty, "-").output())
                .isEqualTo("stored 7 rows in parcel\n");
        assertThat(shell.column("parcel", "amount")).containsExactly("1", "2", "3", "4", "5", "6", "7");
        assertThat(shell.run("status").output()).containsPattern(tier);
    }

    @ParameterizedTest
    @ValueSource(strings = {"append", "load"})
    void aBadValueInTheLastFileRefusesThemAll(String command) {
        String good = shell.file("good.csv", Shell.PARCELS);
        String bad = shell.file("bad.csv", Shell.PARCELS + "2026-03-04,red,heavy,1\n");

        assertThat(shell.run(command, "parcel", good, bad).complaint(1))
                .startsWith("varve: nothing was stored: " + bad + ", line 7, column 'kilos': 'heavy' is not")
                .hasLineCount(1);
        assertThat(shell.column("parcel", "amount")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"append", "load"})
    void theEnginesRefusalNamesFileAndLine(String command) {
        String good = shell.file("good.csv", Shell.PARCELS);
        String empty = shell.file("empty.csv", HEADER);
        String bad = shell.file("bad.csv", Shell.PARCELS + "\n\n,red,1,1\n2026-03-04,red,1,1\n");

        assertThat(shell.run(command, "parcel", good, empty, bad).complaint(1))
                .isEqualTo("varve: nothing was stored: " + bad
                        + ", line 9, column 'time': the partition column cannot be null\n");
        assertThat(shell.column("parcel", "amount")).isEmpty();
    }

    @Test
    void aRepeatFoundAfterTheLastBatchIsTracedToItsLine() {
        shell.pipe("time,number,note\n2026-03-02,99,\n", "append", "receipt", "-")
                .output();
        StringBuilder twoLinesEach = new StringBuilder("time,number,note\n");
        for (int number = 80; number < 110; number++) {
            twoLinesEach.append("2026-03-02,").append(number).append(",\"two\nlines\"\n");
        }
        String first = shell.file("first.csv", twoLinesEach.toString());
        String second = shell.file("second.csv", "time,number,note\n2026-03-02,1,\n");

        assertThat(shell.run("append", "receipt", first, second).complaint(1))
                .contains(first + ", line 40, column 'number'", "99 would occur twice", "nothing was stored");
        assertThat(shell.column("receipt", "number")).containsExactly("99");
    }

    @Test
    void aRepeatInALoadIsNamedByValueAndDate() {
        String twice = "time,number,note\n2026-03-02,7,\n2026-03-02,7,\n";

        assertThat(shell.pipe(twice, "load", "receipt", "-").complaint(1))
                .contains("standard input", "'number'", "7 would occur twice on 2026-03-02", "nothing was stored");
    }

    @ParameterizedTest
    @ValueSource(strings = {"append", "load"})
    void eachFileMayLackTheArrivalColumn(String command) {
        String without = shell.file("a.csv", "time,number,note\n2026-03-02,1,\n");
        String with = shell.file("b.csv", "time,number,note,arrived\n2026-03-03,2,,2001-01-01\n");
        shell.run(command, "receipt", without, with).output();

        assertThat(shell.query("receipt", "--select", "number", "--filter", "arrived > 2020-01-01"))
                .containsExactly("number", "1");
        assertThat(shell.column("receipt", "arrived")).endsWith("2001-01-01T00:00:00.000000000");
    }

    @ParameterizedTest
    @CsvSource({"merge, 1 2 3 9 4 5", "overwrite, 1 2 3 9"})
    void theModeDecidesWhatBecomesOfADatesRows(String mode, String amounts) {
        shell.pipe(Shell.PARCELS, "append", "parcel", "-").output();
        shell.pipe(HEADER + "2026-03-03,red,1,9\n", "load", "parcel", "-", "--mode", mode)
                .output();

        assertThat(shell.column("parcel", "amount")).containsExactly(amounts.split(" "));
    }

    @Test
    void readsAnotherZoneAndEncoding() {
        byte[] latin = (HEADER + "2026-07-01 12:00,grün,1,1\n").getBytes(ISO_8859_1);

        assertThat(shell.pipe(latin, "append", "parcel", "-").complaint(1)).contains("line 2", "UTF-8");
        shell.pipe(latin, "append", "parcel", "-", "--encoding", "latin1", "--tz", "Europe/Berlin")
                .output();
        assertThat(shell.query("parcel")).endsWith("2026-07-01T10:00:00.000000000,grün,1.0,1");
    }

    @Test
    void everyFileIsLookedForBeforeAnyIsRead() throws IOException {
        String bad = shell.file("bad.csv", "nonsense\n");
        String missing = folder.resolve("missing.csv").toString();

        assertThat(shell.run("append", "parcel", bad, missing).complaint(1))
                .isEqualTo("varve: cannot read " + missing + ": no such file or folder\n");
        String empty = Files.createDirectory(folder.resolve("empty")).toString();
        assertThat(shell.run("load", "parcel", bad, empty).complaint(1))
                .contains("there are no data files in " + empty);
    }

    @Test
    void wrongCallsExitWithTwo() {
        assertThat(shell.run("append", "parcels", "-").complaint(2)).contains("did you mean 'parcel'?");
        assertThat(shell.run("append", "parcel").complaint(2)).contains("FILE", "varve append --help");
        assertThat(shell.run("append", "parcel", "-", "-").complaint(2)).contains("only once");
        assertThat(shell.run("append", "parcel", "-", "--tz", "Mars").complaint(2))
                .contains("'Mars' is not a time zone");
        assertThat(shell.run("load", "parcel", "-", "--encoding", "?").complaint(2))
                .contains("'?' is not an encoding");
        assertThat(shell.run("load", "parcel", "-", "--mode", "add").complaint(2))
                .contains("merge, overwrite");
    }

    @Test
    void aLoadWithAnIdIsStoredOnce() {
        assertThat(shell.pipe(Shell.PARCELS, "load", "parcel", "-", "--id", "monday")
                        .output())
                .isEqualTo("stored 5 rows in parcel\n");
        assertThat(shell.pipe(Shell.PARCELS, "load", "parcel", "-", "--id", "monday")
                        .output())
                .startsWith("stored nothing");
        assertThat(shell.column("parcel", "amount")).hasSize(5);
    }

    @Test
    void longWorkShowsABarAndThenErasesIt() {
        shell.export("VARVE_PROGRESS_AFTER_MS", "0");

        Shell.Outcome outcome = shell.run("load", "parcel", shell.file("a.csv", Shell.PARCELS));

        assertThat(outcome.out()).isEqualTo("stored 5 rows in parcel\n");
        assertThat(outcome.err()).containsPattern("\rload +90% \\[=+ +\\]").endsWith(" \r");
    }

    @Test
    void aLoadOfNoRowsStillOverwritesAndIsRemembered() {
        shell.pipe("van,home town\nred,Ely\n", "load", "fleet", "-").output();
        shell.run("load", "fleet", shell.file("none.jsonl", ""), "--mode", "overwrite", "--id", "z")
                .output();

        assertThat(shell.query("fleet")).hasSize(1);
        assertThat(shell.pipe("van,home town\nred,Ely\n", "load", "fleet", "-", "--id", "z")
                        .output())
                .startsWith("stored nothing");
    }
}
