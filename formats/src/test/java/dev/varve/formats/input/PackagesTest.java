package dev.varve.formats.input;

import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.varve.fault.Fault;
import dev.varve.formats.Mutations;
import dev.varve.formats.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;

class PackagesTest {
    private static final Schema TABLE = schema("sym:symbol", "n:long");
    private static final byte[] CSV = "sym,n\nA,1\n".getBytes(UTF_8);

    @Test
    void readsEveryMemberOfAGzipOrZstdFile() throws IOException {
        byte[] more = "B,2\n".getBytes(UTF_8);

        assertThat(Tables.read(TABLE, joined(gzip(CSV), gzip(more)))).containsExactly(row("A", 1L), row("B", 2L));
        assertThat(Tables.read(TABLE, joined(Zstd.compress(CSV), Zstd.compress(more))))
                .containsExactly(row("A", 1L), row("B", 2L));
    }

    @Test
    void readsAZipAsAFolder() throws IOException {
        byte[] zip = zip(Map.of(
                "b/sym=C%2FD/part-0.json.gz",
                gzip("{\"n\":3}".getBytes(UTF_8)),
                "b/sym=__HIVE_DEFAULT_PARTITION__/part-0",
                "n\n4".getBytes(UTF_8),
                "b/sym=E/empty",
                new byte[0],
                "b/_SUCCESS",
                CSV,
                "__MACOSX/a.csv",
                CSV,
                "a.csv",
                CSV));

        assertThat(Tables.read(TABLE, zip)).containsExactly(row("A", 1L), row("C/D", 3L), row(null, 4L));
        assertThat(Mutations.refusals(TABLE, zip, 500, new Random(3))).isPositive();
    }

    @Test
    void aPackageThatIsCutOrDamagedIsNeverTakenForWhole() throws IOException {
        byte[] text = ("sym,n\n" + "A,1\nB,22\n".repeat(50)).getBytes(UTF_8);
        for (byte[] whole : List.of(gzip(text), Zstd.compress(text), zip(Map.of("a.csv", text)))) {
            for (int length = 4; length < whole.length; length++) {
                byte[] cut = Arrays.copyOf(whole, length);
                assertThatThrownBy(() -> Tables.read(TABLE, cut))
                        .isInstanceOf(Fault.class)
                        .hasMessageContaining("in.csv");
            }
        }
        byte[] stored = zip(Map.of("a.csv", CSV));
        stored[new String(stored, StandardCharsets.ISO_8859_1).indexOf("A,1") + 2] = '2';
        assertThatThrownBy(() -> Tables.read(TABLE, stored))
                .hasMessage("cannot read in.csv!a.csv: it fails its checksum");
    }

    @Test
    void refusesWhatWouldMislead() throws IOException {
        byte[] deepest = gzip(gzip(gzip(gzip(CSV))));

        assertThat(Tables.read(TABLE, deepest)).hasSize(1);
        assertThatThrownBy(() -> Tables.read(TABLE, gzip(deepest))).hasMessageContaining("more than 4 layers");
        assertThatThrownBy(() -> Tables.read(TABLE, zip(Map.of("[Content_Types].xml", CSV))))
                .hasMessageContaining("workbook");
        assertThatThrownBy(() -> Tables.read(TABLE, zip(Map.of("_delta_log/0.json", CSV))))
                .hasMessageContaining("Delta");
        assertThatThrownBy(() -> Tables.read(TABLE, zip(Map.of("venue=X/a.csv", CSV))))
                .hasMessageContaining("no column 'venue'");
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (OutputStream packed = new GZIPOutputStream(out)) {
            packed.write(plain);
        }
        return out.toByteArray();
    }

    private static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(0);
            for (String name : new TreeSet<>(files.keySet())) {
                ZipEntry entry = new ZipEntry(name);
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(files.get(name));
            }
        }
        return out.toByteArray();
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
