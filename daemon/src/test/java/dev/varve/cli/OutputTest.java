package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Shell.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
    private static final byte[] NO_INPUT = {};

    private final Path folder;
    private final Shell shell;

    OutputTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
        shell.pipe(Shell.PARCELS, "load", "parcel", "-").output();
    }

    @Test
    void isATableByDefault() {
        assertThat(shell.run("query", "parcel", "--select", "van,amount", "--limit", "1")
                        .output())
                .isEqualTo("van  amount\n---  ------\nred       1\n");
    }

    @Test
    void theExtensionChoosesTheFormat() throws IOException {
        Path file = folder.resolve("all.arrow");

        assertThat(shell.run("query", "parcel", "--select", "sum(amount)", "--output", file.toString())
                        .output())
                .isEmpty();
        try (BufferAllocator allocator = new RootAllocator();
                ArrowStreamReader rows = new ArrowStreamReader(Files.newInputStream(file), allocator)) {
            assertThat(rows.loadNextBatch()).isTrue();
            assertThat(rows.getVectorSchemaRoot().getVector("sum_amount").getObject(0))
                    .isEqualTo(15L);
        }
        assertThat(shell.run("query", "parcel", "--output", folder + "/all.xlsx")
                        .complaint(2))
                .contains("--format");
    }

    @Test
    void aFileIsReplacedThroughItsLinkAndKeepsItsPermissions() throws IOException {
        Path file = Path.of(shell.file("private.csv", "old"));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), file);

        shell.run("query", "parcel", "--select", "count()", "--output", link.toString())
                .output();

        assertThat(file).hasContent("count\n5\n");
        assertThat(link).isSymbolicLink();
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aQueryThatFailsHalfWayLeavesTheFileAsItWas() throws IOException {
        String file = shell.file("good.csv", "good");
        try (Stream<Path> paths = Files.walk(folder.resolve("db/hdb/data/2026-03-03"))) {
            Files.delete(paths.filter(path -> path.toString().endsWith("kilos.arrow"))
                    .findFirst()
                    .orElseThrow());
        }

        assertThat(shell.run("query", "parcel", "--output", file).complaint(1)).contains("kilos.arrow");
        assertThat(Path.of(file)).hasContent("good");
        assertThat(folder).isDirectoryNotContaining("glob:**.part");
    }

    @Test
    void aClosedPipeEndsTheQueryQuietly() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();

        try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
            assertThat(shell.redirect(NO_INPUT, out, "query", "parcel")).isEqualTo(new Outcome(0, "", ""));
        }
    }

    @Test
    void aFullDiskIsAFailure() {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };

        assertThat(shell.redirect(NO_INPUT, full, "query", "parcel").complaint(1))
                .contains("No space left on device");
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl", "arrow", "parquet"})
    void whatIsExportedLoadsBackTheSame(String format) {
        List<String> before = shell.query("parcel");
        String file = shell.file("out." + format, "");
        shell.run("query", "parcel", "--output", file).output();
        shell.run("delete", "parcel", "--all").output();

        assertThat(shell.run("load", "parcel", file).output()).isEqualTo("stored 5 rows in parcel\n");
        assertThat(shell.query("parcel")).isEqualTo(before);
    }

    @Test
    void formulasAreEscapedOnRequestAndNumbersNever() {
        shell.pipe("time,van,kilos,amount\n2027-01-01,=SUM(A1),-1.5,1\n", "append", "parcel", "-")
                .output();

        assertThat(shell.query("parcel", "--start", "2027-01-01", "--select", "van,'@k'=kilos", "--escape-formulas"))
                .containsExactly("van,\"'@k\"", "\"'=SUM(A1)\",-1.5");
        assertThat(shell.run("query", "parcel", "--escape-formulas").complaint(2))
                .contains("only for --format csv");
    }
}
