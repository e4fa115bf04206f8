package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Shell.Outcome;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.KdbReader;
import dev.varve.formats.kdb.KdbSource;
import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
    private static final long HOUR = 3_600_000_000_000L;

    private final Path folder;
    private final Path source;
    private final Shell shell;

    ImportTest(@TempDir Path folder) {
        this.folder = folder;
        this.source = folder.resolve("source");
        this.shell = new Shell(folder);
    }

    private String init(Path path) {
        String assembly = shell.run("init", path.toString()).output();
        shell.file("assembly.yaml", assembly);
        return assembly;
    }

    private String bring(Path path) {
        init(path);
        return shell.run("import", path.toString()).output();
    }

    private List<String> rows(String table) {
        return shell.query(table, "--limit", "99").stream().skip(1).toList();
    }

    @Test
    void aDatabaseIsThreeCommandsFromAQuery() throws IOException {
        assertThat(init(Q.database(source))).isEqualTo("""
                name: source
                tables:
                  ref:
                    type: splayed
                    primaryKeys: [sym]
                    columns:
                      - {name: sym, type: symbol}
                      - {name: bids, type: floats}
                  trade:
                    type: partitioned
                    prtnCol: time
                    sortColsDisk: [sym, time]
                    columns:
                      - {name: time, type: timestamp}
                      - {name: sym, type: symbol, attrDisk: parted}
                      - {name: note, type: string}
                      - {name: any, type: mixed}
                      - {name: size, type: int}
                """);
        assertThat(shell.run("import", source.toString()).output())
                .isEqualTo("stored 2 rows in ref\nstored 4 rows in trade\n");
        assertThat(rows("ref")).containsExactly("A,[1.5]", "B,[]");
        assertThat(rows("trade"))
                .containsExactly(
                        "2000-01-02T00:00:00.000000001,B,hi,0xf90100000000000000,",
                        "2000-01-02T00:00:00.000000002,A,\"\",0x0b00010000007800,",
                        "2000-01-03T00:00:00.000000000,A,abc,0xf57900,7",
                        "2000-01-03T00:00:00.000000005,,\"\",0x0000010000000a0003000000616263,");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, true",
        "4, 1, -1, 255",
        "5, 2, -32768, ''",
        "5, 2, -32767, -32767",
        "7, 8, 9223372036854775807, 9223372036854775807",
        "10, 1, 32, ''",
        "10, 1, 66, B",
        "12, 8, -1, 1999-12-31T23:59:59.999999999",
        "12, 8, 9223372036854775807, 2262-04-11T23:47:16.854775807",
        "13, 4, -1, 1999-12",
        "14, 4, 366, 2001-01-01",
        "14, 4, -2147483648, ''",
        "15, 8, 4609434218613702656, 2000-01-02T12:00:00.000",
        "15, 8, -1, ''",
        "9, 8, -1, ''",
        "8, 4, 1069547520, 1.5",
        "16, 8, -1, -0D00:00:00.000000001",
        "17, 4, 570, 09:30",
        "18, 4, 61, 00:01:01",
        "19, 4, 1001, 00:00:01.001"
    })
    void eachTypeKeepsItsValueAndItsNull(int type, int width, long raw, String text) throws IOException {
        Q.splay(source, "n", Q.column(7, Q.numbers(8, 1)), "v", Q.column(type, Q.numbers(width, raw)));
        bring(source);
        assertThat(rows("source")).containsExactly("1," + text);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void everyCompressionIsRead(int algorithm) throws IOException {
        Q.splay(
                source,
                "v",
                Q.zipped(Q.column(7, Q.numbers(8, LongStream.range(0, 70_000).toArray())), algorithm));
        bring(source);
        assertThat(shell.query("source", "--select", "count(), sum(v)")).endsWith("70000,2449965000");
    }

    @ParameterizedTest
    @CsvSource({"2001.02.03, '2001-02-03,5'", "2001.02, '2001-02-01,5'", "2001, '2001-01-01,5'", "42, '42,5'"})
    void aTableWithNoTimestampGetsItsPartitionsValue(String partition, String row) throws IOException {
        Q.splay(folder.resolve("disk 1").resolve(partition).resolve("t"), "v", Q.column(7, Q.numbers(8, 5)));
        Q.write(source.resolve("par.txt"), Q.join("../disk 1\r\n\r\n"));
        bring(source);
        assertThat(rows("t")).containsExactly(row);
    }

    @Test
    void theStorageManagersLayoutGivesTheNewestVersionsAndTheIntradayRows() throws IOException {
        Q.write(source.resolve("idb/data/sym"), Q.flat(Q.symbols("old", "new", "today", "twin")));
        Q.splay(source.resolve("hdb/data/2001.02.03/t.9"), "sym", Q.enumeration(0));
        Q.splay(source.resolve("hdb/data/2001.02.03/t.10"), "sym", Q.enumeration(1));
        Q.splay(source.resolve("idb/data/2001.02.04/0/t"), "sym", Q.enumeration(2));
        Q.splay(source.resolve("idb/data/2001.02.04/0/t.sl"), "sym", Q.enumeration(3));
        bring(source);
        assertThat(rows("t")).containsExactly("2001-02-03,new", "2001-02-04,today");
    }

    @Test
    void damageInTheLastTableKeepsTheFirstFromBeingStored() throws IOException {
        init(Q.database(source));
        Path sizes = source.resolve("2000.01.03/trade/size");
        Map<String, byte[]> damage = Map.of(
                "differ in length",
                Q.column(6, Q.numbers(4, 7)),
                "ends within a value",
                Q.column(6, Q.numbers(3, 7, 8)),
                "2000.01.03/trade, row 1, column 'size'",
                Q.column(9, Q.floats(1, 2.5)),
                "out of range",
                Q.column(12, Q.numbers(8, 0, Long.MAX_VALUE - 1)),
                "has only 3",
                Q.enumeration(1, 3),
                "encrypted",
                Q.join("kxzippEd", new byte[99]));
        for (Map.Entry<String, byte[]> each : damage.entrySet()) {
            Q.write(sizes, each.getValue());
            assertThat(shell.run("import", source.toString()).complaint(1)).contains(each.getKey());
        }
        Files.delete(sizes);
        assertThat(shell.run("import", source.toString()).complaint(1)).contains(sizes + " is missing");
        assertThat(rows("ref")).isEmpty();
    }

    @Test
    void textThatIsNotUtf8NeedsItsEncodingNamed() throws IOException {
        Q.write(source, Q.flat(Q.table(Q.symbols("a: ${b}"), Q.list(Q.vector(10, 2, Q.join("f", 0xE9))))));
        init(source);
        assertThat(shell.run("import", source.toString()).complaint(1))
                .contains("row 0, column 'a: ${b}'", "--encoding");
        shell.run("import", source.toString(), "--encoding", "windows-1252").output();
        assertThat(rows("source")).containsExactly("fé");
    }

    @Test
    void aLogOfColumnsRowsAndTablesIsReadUpToItsTornTail() throws IOException {
        shell.file(
                "assembly.yaml",
                "name: t\ntables: {trade: {prtnCol: time, columns: [{name: time, type: timestamp}, {name: sym, type: symbol}, {name: note, type: string}]}}");
        byte[] log = Q.log(
                Q.update(
                        "trade",
                        Q.list(
                                Q.longs(16, HOUR, 2 * HOUR),
                                Q.symbols("A", "B"),
                                Q.list(Q.string("one"), Q.join(-10, "2")))),
                Q.update("other", Q.longs(7, 1, 2)),
                Q.list(Q.symbol(".u.end"), Q.symbol("now")),
                Q.update("trade", Q.list(Q.join(-16, Q.numbers(8, 3 * HOUR)), Q.symbol("C"), Q.string("three"))),
                Q.update("trade", Q.table(Q.symbols("sym", "time"), Q.symbols("D"), Q.longs(16, 25 * HOUR))),
                Q.update("trade", Q.list(Q.longs(16, 0), Q.symbols("torn"), Q.list(Q.string("off")))));
        Path undated = Q.write(source, Arrays.copyOf(log, log.length - 1));
        assertThat(shell.run("import", undated.toString()).complaint(1)).contains("--date");

        Outcome imported = shell.run(
                "import", Files.copy(undated, folder.resolve("sym2026.01.05")).toString());
        assertThat(imported.out()).isEqualTo("stored 4 rows in trade\n");
        assertThat(imported.err())
                .contains(
                        "ends within a record",
                        "1 record that is not an update",
                        "table 'other' is not in the assembly");
        assertThat(rows("trade"))
                .containsExactly(
                        "2026-01-05T01:00:00.000000000,A,one",
                        "2026-01-05T02:00:00.000000000,B,2",
                        "2026-01-05T03:00:00.000000000,C,three",
                        "2026-01-06T01:00:00.000000000,D,");
        assertThat(shell.run("import", undated.toString(), "--date", "2020.02.29")
                        .code())
                .isZero();
        assertThat(rows("trade")).hasSize(8).startsWith("2020-02-29T01:00:00.000000000,A,one");
    }

    @Test
    void initialImportConvertsTheMountsDatabaseOnceAndLeavesItsFiles() throws IOException {
        String assembly = shell.run("init", Q.database(source).toString()).output();
        shell.file("assembly.yaml", assembly + "sm: {initialImport: true}\n");
        assertThat(shell.run("eoi").complaint(1)).contains("no kdb+ database", "db/hdb/data");

        Path data = Q.database(folder.resolve("db/hdb/data"));
        shell.run("eod").output();
        assertThat(shell.run("delete", "ref", "--all").output()).contains("2 rows");
        shell.run("eod").output();
        assertThat(rows("trade")).hasSize(4);
        assertThat(rows("ref")).isEmpty();
        try (Stream<Path> files = Files.walk(source)) {
            assertThat(files.filter(Files::isRegularFile))
                    .allSatisfy(file ->
                            assertThat(data.resolve(source.relativize(file))).hasSameBinaryContentAs(file));
        }
    }

    @Test
    void whateverAFileIsChangedToEndsInRowsOrAClearError() throws IOException {
        Path log = Q.write(
                folder.resolve("log2026.01.05"),
                Q.log(
                        Q.update(
                                "t",
                                Q.list(
                                        Q.longs(16, 1, 2),
                                        Q.symbols("A", "B"),
                                        Q.list(Q.string("x"), Q.table(Q.symbols("a"), Q.longs(7, 1))))),
                        Q.update(
                                "t",
                                Q.list(Q.join(-16, Q.numbers(8, 3)), Q.symbol("C"), Q.join(100, 0, Q.string("{x}"))))));
        List<Path> files;
        try (Stream<Path> all = Files.walk(Q.database(source))) {
            files = Stream.concat(all.filter(Files::isRegularFile).sorted(), Stream.of(log, log, log))
                    .toList();
        }
        Random random = new Random(1);
        int refused = 0;
        long held = Arena.outstandingBytes();
        for (int round = 0; round < Integer.getInteger("varve.mutations", 2500); round++) {
            Path file = files.get(random.nextInt(files.size()));
            byte[] good = Files.readAllBytes(file);
            byte[] bad = Arrays.copyOf(good, random.nextInt(6) == 0 ? 1 + random.nextInt(good.length) : good.length);
            for (int changes = random.nextInt(4); changes > 0; changes--) {
                int back = random.nextInt(Math.min(bad.length, 80));
                bad[random.nextBoolean() ? back : bad.length - 1 - back] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(20) - 2);
            }
            Files.write(file, bad);
            try {
                readAll(file.equals(log) ? log : source);
            } catch (Fault fault) {
                assertThat(fault).as("round %d", round).hasMessageContaining(folder.toString());
                refused++;
            }
            Files.write(file, good);
        }
        assertThat(refused).isGreaterThan(500);
        assertThat(Arena.outstandingBytes()).isEqualTo(held);
    }

    private static void readAll(Path path) {
        try (KdbSource kdb = new KdbSource(new LocalDisk(), path, UTF_8, null);
                BufferAllocator allocator = new RootAllocator()) {
            for (String table : kdb.tables()) {
                List<Column> columns = kdb.sketch(table).columns().stream()
                        .map(field -> new Column(0, field.name(), field.type()))
                        .toList();
                try (KdbReader rows = kdb.read(table, columns, null, fraction -> {}, allocator)) {
                    assertThat(IntStream.iterate(0, n -> rows.loadNextBatch(), n -> n + 1)
                                    .count())
                            .isLessThan(10);
                }
            }
        }
    }
}
