package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Databases and logs as years of use leave them. */
class OddKdbTest {
    private final Path source;
    private final Shell shell;

    OddKdbTest(@TempDir Path folder) {
        this.source = folder.resolve("source");
        this.shell = new Shell(folder);
    }

    @Test
    void aDamagedLengthInALogIsNotTakenForATornTail() throws IOException {
        byte[] log = Q.log(record(1), record(2), record(3));
        init(Q.write(source, log));
        log[8 + record(1).length + record(2).length - 9] = 1;
        Q.write(source, log);

        assertThat(shell.run("import", source.toString()).complaint(1))
                .contains("is damaged at byte", "another starts at byte");
    }

    @Test
    void zerosAtTheEndOfALogCompleteNoRecord() throws IOException {
        Q.write(source, Q.join(Q.log(record(1)), Arrays.copyOf(record(2), record(2).length - 8), new byte[4096]));

        assertThat(bring(source).err()).contains("ends in zeros");
        assertThat(rows("t")).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource({
        "2020.01.02,is a link to something that is not there",
        "2020.01.03/t,is a link to something that is not there"
    })
    void aBrokenLinkIsAnError(String link, String message) throws IOException {
        day("2020.01.01", "t", 1);
        init(source);
        Files.createDirectories(source.resolve(link).getParent());
        Files.createSymbolicLink(source.resolve(link), source.resolve("unmounted"));

        assertThat(shell.run("import", source.toString()).complaint(1)).contains(link, message);
    }

    @Test
    void aTableThatHasLostItsShapeIsAnError() throws IOException {
        day("2020.01.01", "t", 1);
        init(source);
        Path flat = Q.write(source.resolve("2020.01.02/t"), new byte[0]);
        assertThat(shell.run("import", source.toString()).complaint(1)).contains(flat + " is damaged");

        Files.delete(flat);
        Q.write(source.resolve("ref/v"), Q.column(7, Q.numbers(8, 1)));
        assertThat(shell.run("import", source.toString()).complaint(1)).contains("ref has no .d file");
    }

    @Test
    void aBackupBesideATableDoesNotReplaceItAndOneDayCanComeAlone() throws IOException {
        day("2020.01.01", "t", 1);
        day("2020.01.01", "t.20200105", 9);
        bring(source);
        day("2020.01.02", "t", 2);
        day("2020.01.03", "t", 3);
        shell.run("import", source.resolve("2020.01.02").toString()).output();
        shell.run("import", source.resolve("2020.01.03/t").toString()).output();

        assertThat(rows("t")).containsExactly("2020-01-01,1", "2020-01-02,2", "2020-01-03,3");
    }

    @Test
    void theIntradayViewSaysWhichOrdinalsCount() throws IOException {
        day("hdb/data/2020.01.01", "t.1", 1);
        day("idb/data/2020.01.01/0", "t", 1);
        day("idb/data/2020.01.02/0", "t", 2);
        Files.createSymbolicLink(
                Files.createDirectories(source.resolve("idb/current/0")).resolve("t"),
                source.resolve("idb/data/2020.01.02/0/t"));
        bring(source);

        assertThat(rows("t")).containsExactly("2020-01-01,1", "2020-01-02,2");
    }

    @Test
    void aForeignKeyGivesItsKeysAndALinkItsRowNumbers() throws IOException {
        Q.write(
                source.resolve("inst"),
                Q.flat(Q.join(
                        99,
                        Q.table(Q.symbols("id"), Q.symbols("a", "b")),
                        Q.table(Q.symbols("lot"), Q.longs(7, 5, 6)))));
        Q.write(source.resolve("cfg"), Q.flat(Q.list(Q.symbol("x"), Q.string("y"))));
        assertThat(init(source)).contains("inst:");

        Q.splay(source.resolve("desk"), "v", Q.column(7, Q.numbers(8, 7, 8)));
        Q.splay(
                source.resolve("t"),
                "key",
                Q.join(Q.page("inst", 20, 0, 2), Q.numbers(8, 1, 0)),
                "link",
                Q.join(Q.page("desk", 20, 0, 2), Q.numbers(8, 0, 1)));
        bring(source);
        assertThat(rows("t")).containsExactly("b,0", "a,1");
    }

    @Test
    void emptyPartitionsDecideNoTypeAndNumbersAreNotAllYears() throws IOException {
        Q.splay(source.resolve("1001/t"), "v", Q.column(7, new byte[0]));
        Q.splay(source.resolve("1002/t"), "v", Q.column(9, Q.floats(1.5)));
        Q.write(source.resolve("par.txt"), Q.join(".\n./\n"));
        bring(source);

        assertThat(rows("t")).containsExactly("1002,1.5");
    }

    @Test
    void aLogsRecordsMayDifferInShape() throws IOException {
        byte[] one = Q.join(-7, Q.numbers(8, 1));
        Q.write(
                source,
                Q.log(
                        Q.update("t", Q.list(one, Q.string("hello"))),
                        Q.update("t", Q.list(one, Q.join(-10, "x"))),
                        Q.update("t", Q.table(Q.symbols("n", "note"), Q.longs(7, 2), Q.list(Q.string("bye"))))));
        bring(source);

        assertThat(shell.query("t")).containsExactly("n,note", "1,hello", "1,x", "2,bye");
    }

    @Test
    void aPartitionsDateIsKeptWhereNoTimestampHasIt() throws IOException {
        Q.splay(source.resolve("2020.01.01/t"), "expiry", Q.column(12, Q.numbers(8, 0)));
        bring(source);

        assertThat(rows("t")).containsExactly("2020-01-01,2000-01-01T00:00:00.000000000");
    }

    @Test
    void aRestoreLeavesTheSourceOfAnInitialImportWhereItIs() throws IOException {
        Path data = source.resolveSibling("db/hdb/data");
        Q.splay(data.resolve("2001/t"), "v", Q.column(7, Q.numbers(8, 1)));
        shell.file("assembly.yaml", init(data) + "elements: {sm: {initialImport: true}}\n");
        shell.run("snapshot", source.toString()).output();
        Files.move(data.resolveSibling("catalog"), source.resolveSibling("old"));

        assertThat(shell.run("restore", source.toString()).code()).isZero();
        assertThat(data.resolve("2001/t/v")).exists();
    }

    private static byte[] record(long value) {
        return Q.update("t", Q.list(Q.longs(7, value)));
    }

    private void day(String partition, String table, long value) throws IOException {
        Q.splay(source.resolve(partition).resolve(table), "v", Q.column(7, Q.numbers(8, value)));
    }

    private String init(Path path) {
        String assembly = shell.run("init", path.toString()).output();
        shell.file("assembly.yaml", assembly);
        return assembly;
    }

    private Shell.Outcome bring(Path path) {
        init(path);
        Shell.Outcome outcome = shell.run("import", path.toString());
        assertThat(outcome.code()).as(outcome.err()).isZero();
        return outcome;
    }

    private List<String> rows(String table) {
        return shell.query(table, "--limit", "99").stream().skip(1).toList();
    }
}
