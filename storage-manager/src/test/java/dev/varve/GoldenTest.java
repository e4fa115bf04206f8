package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.archive.Moment;
import dev.varve.disk.Envelope;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Restore;
import dev.varve.servers.SetClock;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens a database of each format version, as the Varve of that version wrote it: every type in every codec and tier,
 * a keyed table, parameters, the journal of a writer that was killed, a snapshot and an archive. {@code -Dvarve.golden=write} makes that of a
 * version that has none yet.
 */
@ExtendWith(NoLeaks.class)
class GoldenTest {
    private static final Path GOLDEN = Path.of(System.getProperty("varve.checkout"), "storage-manager/src/test/golden");
    private static final List<String> CODECS = List.of("qipc", "gzip", "snappy", "lz4hc", "lz4", "zstd");
    private static final Instant NOW = Instant.parse("2026-01-10T12:00:00Z");

    static IntStream versions() throws IOException {
        if ("write".equals(System.getProperty("varve.golden")) && Files.notExists(zipOf(Envelope.FORMAT_VERSION))) {
            write();
        }
        return IntStream.rangeClosed(Envelope.OLDEST_READABLE_VERSION, Envelope.FORMAT_VERSION);
    }

    @ParameterizedTest
    @MethodSource("versions")
    void opensWholeAndGoesOn(int version, @TempDir Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(zipOf(version)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.createDirectories(folder.resolve(entry.getName()).getParent());
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
        List<String> expected = Files.readAllLines(folder.resolve("rows.txt"));
        Assembly assembly = assembly(folder, folder.resolve("db"));

        assertThat(Database.verify(assembly).problems()).isEmpty();
        AssemblySpec restored = assembly(folder, folder.resolve("restored")).spec();
        try (ObjectClients clients = new ObjectClients(restored.objectAccess(), new LocalDisk())) {
            Restore.run(
                    restored, new LocalDisk(), clients, folder.resolve("snapshot"), Restore.Sharing.READ, Moment.END);
        }
        try (Database db = Database.openReadOnly(restored, new LocalDisk())) {
            assertThat(rows(db)).isEqualTo(Files.readAllLines(folder.resolve("archived.txt")));
            assertThat(db.parameters().history("every")).hasSize(3);
        }
        try (Database db =
                Database.openInventory(folder.resolve("bucket/inventory.tgz").toString(), Map.of())) {
            assertThat(expected).containsAll(rows(db));
            assertThat(rows(db)).isNotEmpty();
        }
        try (Database db = Database.open(assembly, new SetClock(NOW.plus(Duration.ofDays(3))))) {
            assertThat(rows(db)).isEqualTo(expected);
            assertThat(db.status().tiers()).allMatch(tier -> tier.rows() > 0);
            assertThat(settings(db)).isEqualTo(Files.readAllLines(folder.resolve("parameters.txt")));
            assertThat(db.parameters().overrides("every")).containsExactly("DEFAULT", "late");
            assertThat(Batches.walk(db, Query.from("keyed").sortBy("key")))
                    .containsExactly(List.of("a", 3L), List.of("b", 2L));
            append(db, 13, new RandomValues(new Random(1)));
            db.endOfDay();
            db.migrate();
            assertThat(rows(db)).startsWith(expected.toArray(String[]::new));
        }
    }

    private static Path zipOf(int version) {
        return GOLDEN.resolve("format-" + version + ".zip");
    }

    private static Assembly assembly(Path shared, Path own) {
        Assembly.Builder builder = Assembly.builder("golden", own)
                .environment(Map.of())
                .journalArchive(shared.resolve("archive").toString())
                .table("every", table -> {
                    table.column("at", "timestamp").partitionBy("at").sortBy("SYMBOL", "at");
                    Stream.of(ColumnType.values()).forEach(type -> table.column(type.name(), type.qName()));
                    table.attribute("SYMBOL", "parted").attribute("LONG", "grouped");
                })
                .table(
                        "keyed",
                        table -> table.column("key", "symbol")
                                .column("value", "long")
                                .primaryKey("key"))
                .tier("hot", tier -> tier.retainTime(Duration.ofDays(1)));
        CODECS.forEach(codec ->
                builder.tier(codec, tier -> tier.store(codec).compression(codec).retainTime(Duration.ofDays(1))));
        return builder.tier(
                        "cold",
                        tier -> tier.objectFolder(shared.resolve("bucket").toString())
                                .inventory("inventory.tgz"))
                .build();
    }

    private static void write() throws IOException {
        SimulatedDisk disk = new SimulatedDisk();
        Path root = Path.of("/golden");
        AssemblySpec spec = assembly(root, root.resolve("db")).spec();
        RandomValues values = new RandomValues(new Random(1));
        Map<String, byte[]> files = new TreeMap<>();
        try (Database db = Database.open(spec, new SetClock(NOW), disk)) {
            append(db, 1, values);
            Map<String, String> types = new LinkedHashMap<>();
            Stream.of(ColumnType.values()).forEach(type -> types.put(type.name(), type.qName()));
            db.parameters().define("every", types, List.of(setting(values), Map.of()));
            Batches.append(db, "keyed", List.of(List.of("a", 1L), List.of("b", 2L)));
            db.endOfDay();
            db.migrate();
            db.snapshot(root.resolve("snapshot"));
            IntStream.rangeClosed(2, 8).forEach(day -> append(db, day, values));
            Batches.load(db, "every", day(9, values), LoadMode.MERGE);
            db.delete(Query.from("every").between(at(5, 3), at(5, 6)));
            db.endOfDay();
            db.migrate();
            append(db, 10, values);
            db.parameters().edit("every", "gone", List.of(setting(values)));
            db.parameters().delete("every", "gone");
            db.parameters().edit("varve.schedule", Parameter.DEFAULT, List.of(Map.of("freq", "1 hour")));
            db.endOfInterval();
            files.put("archived.txt", String.join("\n", rows(db)).getBytes(UTF_8));
        }
        try (Database db = Database.open(spec, new SetClock(NOW), disk)) {
            append(db, 11, values);
            db.parameters().edit("every", "late", List.of(setting(values)));
            Batches.append(db, "keyed", List.of(List.of("a", 3L)));
            files.put("parameters.txt", String.join("\n", settings(db)).getBytes(UTF_8));
            files.put("rows.txt", String.join("\n", rows(db)).getBytes(UTF_8));
            SimulatedDisk killed = disk.copy();
            killed.leaves(root).stream()
                    .filter(path -> !killed.isFolder(path) && !path.toString().contains("/cache/"))
                    .forEach(path -> files.put(root.relativize(path).toString(), killed.bytes(path)));
        }
        try (ZipOutputStream zip = new ZipOutputStream(
                Files.newOutputStream(Files.createDirectories(GOLDEN).resolve(zipOf(Envelope.FORMAT_VERSION))))) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
    }

    private static void append(Database db, int day, RandomValues values) {
        Batches.append(db, "every", day(day, values));
    }

    /** With enough rows that blocks shrink, and so are stored compressed. */
    private static List<List<Object>> day(int day, RandomValues values) {
        return IntStream.range(0, 100)
                .mapToObj(row -> Stream.concat(
                                Stream.of(at(day, row)),
                                Stream.of(ColumnType.values()).map(values::orNull))
                        .toList())
                .toList();
    }

    private static Instant at(int day, int row) {
        return Instant.parse("2025-12-31T00:00:00Z").plus(Duration.ofDays(day)).plusSeconds(row);
    }

    private static List<String> rows(Database db) {
        return Batches.walk(db, Query.from("every").sortBy("at")).stream()
                .map(GoldenTest::text)
                .toList();
    }

    private static Map<String, Object> setting(RandomValues values) {
        Map<String, Object> row = new HashMap<>();
        Stream.of(ColumnType.values()).forEach(type -> row.put(type.name(), values.of(type)));
        row.replaceAll((column, value) -> value instanceof ByteBuffer bytes ? Batches.bytes(bytes) : value);
        return row;
    }

    private static List<String> settings(Database db) {
        return db.parameters().names().stream()
                .flatMap(name -> db.parameters().history(name).stream())
                .map(change -> List.of(
                                change.name(),
                                change.override(),
                                change.version(),
                                change.time(),
                                change.isDeleted(),
                                change.columns(),
                                change.rows().stream()
                                        .map(row -> text(row.values()))
                                        .toList())
                        .toString())
                .toList();
    }

    private static String text(Collection<?> row) {
        return row.stream()
                .map(value -> value instanceof ByteBuffer bytes
                        ? HexFormat.of().formatHex(Batches.bytes(bytes))
                        : value instanceof byte[] bytes
                                ? HexFormat.of().formatHex(bytes)
                                : value instanceof Double number ? Double.toHexString(number) : value)
                .toList()
                .toString();
    }
}
