package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.servers.SetClock;
import dev.varve.spec.JournalSync;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs random changes on a database and on a plain model, and holds random queries on the two against each other. */
@ExtendWith(NoLeaks.class)
abstract class ModelTest {
    private static final List<String> CODECS = List.of("zstd", "qipc", "gzip", "snappy", "lz4hc", "lz4", "none");

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private RandomValues values;
    private Random random;
    private final List<ModelTable> tables = new ArrayList<>();
    private final SetClock clock = new SetClock(RandomValues.DAY);
    private Function<String, Assembly.Builder> withCodec;
    private String codec;
    private String dropped = "";
    private Renaming renamed = new Renaming("", "", "");
    private Assembly assembly;
    private Database db;
    private Database follower;
    private long rowsSeenWarm;

    private record Renaming(String table, String from, String to) {}

    /** Further seeds: {@code -Dvarve.seeds=1000}. */
    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("varve.seeds", 10));
    }

    void run(int seed, List<ColumnType> types, int steps, int mostRows, int queriesPerStep) throws IOException {
        random = new Random(Bytes.mix(seed));
        values = new RandomValues(random);
        define(types, mostRows > 1000);
        codec = CODECS.get(seed % CODECS.size());
        assembly = withCodec.apply(codec).build();

        db = Database.open(assembly, clock);
        follower = Database.openReadOnly(assembly);
        try {
            for (int step = 0; step < steps; step++) {
                // Time passes until every date is in the object tier, so that changes meet their dates in each.
                clock.set(RandomValues.DAY.plus(Duration.ofDays((RandomValues.DAYS + 3L) * step / steps)));
                ModelTable table = values.pick(tables);
                change(table, values.rows(table, 1 + random.nextInt(table.name.equals("ref") ? 60 : mostRows)));
                for (int i = 0; i < queriesPerStep; i++) {
                    boolean canFollow = assembly.spec().settings().journalSync() != JournalSync.NONE;
                    ask(canFollow && random.nextInt(4) == 0 ? follower : db, i == 0 ? table : values.pick(tables));
                }
            }
            db.endOfDay();
            clock.set(clock.instant().plus(Duration.ofDays(9)));
            db.migrate();
            for (ModelTable table : tables) {
                RandomQuery.assertSame(
                        Batches.read(follower, Query.from(table.name).limit(Long.MAX_VALUE)),
                        table.current(),
                        table.name);
            }
            assertThat(db.status().tiers())
                    .extracting(Status.TierStatus::partitions)
                    .startsWith(0L, 0L, 0L, 0L)
                    .last()
                    .isNotEqualTo(0L);
            assertThat(rowsSeenWarm).isPositive();
            clock.set(clock.instant().plus(Duration.ofDays(1)));
            db.migrate();
        } finally {
            follower.close();
            db.close();
        }
        assertThat(Database.verify(assembly).problems()).isEmpty();
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files.filter(file ->
                            file.endsWith("segment.meta") || file.toString().endsWith(".parquet")))
                    .hasSize((int) Database.verify(assembly).segments());
        }
    }

    private void define(List<ColumnType> types, boolean large) {
        List<String> ordered = types.stream()
                .filter(ColumnType::isOrdered)
                .map(ColumnType::qName)
                .toList();
        Supplier<List<String>> anyColumns = () -> Stream.generate(() -> values.pick(ordered))
                .limit(random.nextInt(3))
                .distinct()
                .toList();
        tables.add(ModelTable.of("ref", types, null, List.of("symbol"), anyColumns.get()));
        tables.add(ModelTable.of(
                "ticks",
                types,
                ColumnType.TIMESTAMP,
                List.of(),
                values.pick(List.of(List.of("symbol", "at"), List.of("symbol"), List.of("int", "at"), List.of("at")))));
        tables.add(ModelTable.of(
                "keyed",
                types,
                ColumnType.TIMESTAMP,
                large
                        ? List.of("symbol", "at")
                        : List.of("char", values.pick(ordered)).stream()
                                .distinct()
                                .toList(),
                anyColumns.get()));
        if (!large) {
            tables.add(ModelTable.of("any", types, ColumnType.TIMESTAMP, List.of(), anyColumns.get()));
            tables.add(ModelTable.of("daily", types, ColumnType.DATE, List.of(), anyColumns.get()));
            tables.add(ModelTable.of("plain", types, null, List.of(), anyColumns.get()));
        }
        String sync = values.pick(List.of("fsync", "os", "none"));
        boolean tight = large || random.nextInt(3) == 0;
        withCodec = warm -> {
            Assembly.Builder builder = Assembly.builder("model", folder).journalSync(sync);
            if (tight) {
                builder.sortLimit(large ? 3 << 20 : 64 << 10).streamBudget(large ? 12 << 20 : 256 << 10);
            }
            tables.forEach(table -> builder.table(table.name, t -> declare(table, ordered, t)));
            String first = random.nextInt(4) == 0 ? values.pick(CODECS) : "none";
            int level = warm.matches("zstd|gzip|lz4hc") ? 1 + random.nextInt(6) : 0;
            return builder.tier("hot", t -> t.compression(first).retainTime(Duration.ofHours(1)))
                    .tier(
                            "warm",
                            t -> t.store("warm")
                                    .compression(warm, 12 + random.nextInt(9), level)
                                    .retainTime(Duration.ofDays(2)))
                    .tier("cold", t -> t.objectFolder("cold").inventory("inventory.tgz"))
                    .environment(Map.of("KX_OBJSTR_CACHE_SIZE", "2"));
        };
    }

    private void declare(ModelTable table, List<String> ordered, Assembly.TableBuilder into) {
        List<String> columns = table.columns.stream()
                .filter(name -> !dropped.equals(table.name + "." + name))
                .toList();
        boolean away = renamed.table().equals(table.name) && renamed.to().equals("text");
        for (int c = 0; c < columns.size(); c++) {
            String name = columns.get(away ? columns.size() - 1 - c : c);
            into.column(
                    away && name.equals("string") ? "text" : name,
                    table.types.get(name).qName());
        }
        if (renamed.table().equals(table.name)) {
            into.renameColumn(renamed.from(), renamed.to());
        }
        into.sortBy(table.sortedBy.toArray(String[]::new)).primaryKey(table.keys.toArray(String[]::new));
        ordered.stream()
                .filter(c -> columns.contains(c) && !(away && c.equals("string")) && random.nextInt(3) == 0)
                .forEach(c -> into.attribute(c, "grouped"));
        Optional.ofNullable(table.time).ifPresent(into::partitionBy);
        if (!table.name.equals("ref")) {
            into.foreignKey("symbol", "ref", "symbol");
        }
    }

    private void change(ModelTable table, List<List<Object>> rows) throws IOException {
        int entrance = random.nextInt(12);
        switch (entrance) {
            case 0 -> Batches.load(db, table.name, rows, LoadMode.OVERWRITE);
            case 1, 2 -> Batches.load(db, table.name, rows, LoadMode.MERGE);
            case 3, 4 -> write(table, rows);
            case 5 -> {
                try (ArrowReader reader = Batches.reader(db.schema(table.name), rows, 1 + rows.size() / 4)) {
                    assertThat(db.append(table.name, reader)).isEqualTo(rows.size());
                }
            }
            default -> Batches.append(db, table.name, rows);
        }
        if (entrance == 0) {
            table.overwrite(rows);
        } else {
            table.append(rows);
        }
        switch (random.nextInt(10)) {
            case 0, 1, 2 -> db.endOfInterval();
            case 3, 4 -> db.endOfDay();
            case 5 -> {
                codec = random.nextInt(3) == 0 ? values.pick(CODECS) : codec;
                reopen(withCodec.apply(codec));
            }
            case 6 -> delete(table);
            case 7 -> alter(table);
            case 8 -> renameForADay(table);
            default -> {}
        }
        if (random.nextInt(3) > 0) {
            db.migrate();
            rowsSeenWarm += db.status().tiers().get(3).rows();
        }
    }

    private void reopen(Assembly.Builder changed) {
        db.close();
        assembly = changed.build();
        db = Database.open(assembly, clock);
    }

    private void delete(ModelTable table) {
        RandomQuery asked = Stream.generate(() -> new RandomQuery(values, table, tables.get(0)))
                .filter(query -> query.selected.size() < table.current().size() || random.nextInt(10) == 0)
                .findFirst()
                .orElseThrow();
        assertThat(db.delete(asked.selection)).as("%s", asked.selection).isEqualTo(asked.selected.size());
        table.delete(asked.selected);
    }

    /** Widens a column, or drops one and adds it again. The reader follows, with the new assembly. */
    private void alter(ModelTable table) {
        String column =
                values.pick(Stream.of("byte", "short", "int", "real", "month", "char", "shorts", "float", "string")
                        .filter(table.columns::contains)
                        .toList());
        switch (table.types.get(column)) {
            case BYTE -> table.change(column, ColumnType.SHORT, value -> value);
            case SHORT -> table.change(column, ColumnType.INT, value -> ((Short) value).intValue());
            case INT, REAL -> table.change(column, ColumnType.FLOAT, value -> ((Number) value).doubleValue());
            case MONTH -> table.change(column, ColumnType.DATE, value -> ((YearMonth) value).atDay(1));
            case CHAR -> table.change(column, ColumnType.SYMBOL, value -> value);
            case SHORTS ->
                table.change(
                        column,
                        ColumnType.INTS,
                        list -> ((List<?>) list)
                                .stream()
                                        .map(item -> item == null ? null : ((Short) item).intValue())
                                        .toList());
            default -> dropAndAdd(table, column);
        }
        reopen(withCodec.apply(codec));
        follower.close();
        follower = Database.openReadOnly(assembly);
    }

    /**
     * Renames a column, turns the order of all round and adds a table. The day ends and dates move like that, and then
     * it is all changed back.
     */
    private void renameForADay(ModelTable table) {
        if (table.keys.contains("string") || table.sortedBy.contains("string")) {
            return;
        }
        renamed = new Renaming(table.name, "string", "text");
        reopen(withCodec.apply(codec).table("extra", t -> t.column("n", "long")));
        Batches.append(db, "extra", List.of(Batches.row(1L)));
        db.endOfDay();
        db.migrate();
        assertThat(RandomQuery.counted(Batches.read(db, Query.from(table.name).select("text"))))
                .isEqualTo(RandomQuery.counted(table.current().stream()
                        .map(row -> Batches.row(row.get(table.columns.indexOf("string"))))
                        .toList()));
        renamed = new Renaming(table.name, "text", "string");
        reopen(withCodec.apply(codec).confirmDrop("extra"));
        renamed = new Renaming("", "", "");
        follower.close();
        follower = Database.openReadOnly(assembly);
    }

    private void dropAndAdd(ModelTable table, String column) {
        if (!table.keys.contains(column) && !table.sortedBy.contains(column)) {
            dropped = table.name + "." + column;
            reopen(withCodec.apply(codec).confirmDrop(dropped));
            dropped = "";
            table.change(column, table.types.get(column), value -> null);
        }
    }

    private void write(ModelTable table, List<List<Object>> rows) {
        try (RowWriter writer = db.writer(table.name)) {
            for (List<Object> row : rows) {
                for (int c = 0; c < row.size(); c++) {
                    writer.set(table.columns.get(c), RandomQuery.literal(row.get(c)));
                }
                writer.endRow();
            }
        }
    }

    private void ask(Database from, ModelTable table) {
        RandomQuery asked = new RandomQuery(values, table, tables.get(0));
        asked.check(random.nextBoolean() ? Batches.read(from, asked.query) : Batches.walk(from, asked.query));
    }
}
