package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.engine.Core;
import dev.varve.engine.Internals;
import dev.varve.pipeline.Scope;
import dev.varve.query.Answer;
import dev.varve.query.Split;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.request.RequestCodec;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bytes;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Deals random rows to three databases, and holds what is made of their parts against a model that has them all. */
@ExtendWith(NoLeaks.class)
class SplitTest {
    private static final int SHARDS = 3;

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private final List<Database> shards = new ArrayList<>();

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("varve.seeds", 3));
    }

    @AfterEach
    void close() {
        shards.forEach(Database::close);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyFunctionAndOrderIsThatOfOneDatabase(int seed) {
        RandomValues values = new RandomValues(new Random(Bytes.mix(seed)));
        List<ColumnType> types = List.of(ColumnType.values());
        ModelTable ref = ModelTable.of("ref", types, null, List.of("symbol"), List.of());
        List<ModelTable> tables = List.of(
                ModelTable.of("ticks", types, ColumnType.TIMESTAMP, List.of(), List.of("symbol", "at")),
                ModelTable.of("loose", types, ColumnType.TIMESTAMP, List.of(), List.of()),
                ModelTable.of("keyed", types, ColumnType.TIMESTAMP, List.of("char", "int"), List.of("float")),
                ModelTable.of("daily", types, ColumnType.DATE, List.of(), List.of("guid")),
                ModelTable.of("plain", types, null, List.of(), seed % 2 == 0 ? List.of() : List.of("int")));
        open(builder -> Stream.concat(Stream.of(ref), tables.stream())
                .forEach(table -> builder.table(table.name, into -> {
                    table.types.forEach((name, type) -> into.column(name, type.qName()));
                    into.sortBy(table.sortedBy.toArray(String[]::new)).primaryKey(table.keys.toArray(String[]::new));
                    Optional.ofNullable(table.time).ifPresent(into::partitionBy);
                    if (table != ref) {
                        into.foreignKey("symbol", "ref", "symbol");
                    }
                })));
        List<List<Object>> references = values.rows(ref, 60);
        ref.append(references);
        for (int index = 0; index < SHARDS; index++) {
            Database shard = shards.get(index);
            int own = index;
            Batches.append(shard, "ref", references);
            for (int batch = values.random().nextInt(index == 1 ? 2 : 4) + (index == 1 ? 0 : 1); batch > 0; batch--) {
                for (ModelTable table : tables) {
                    List<List<Object>> rows = values
                            .rows(table, 1 + values.random().nextInt(150))
                            .stream()
                            .filter(row -> table.keys.isEmpty()
                                    || Math.floorMod(Objects.hashCode(table.get(row, "int")), SHARDS) == own)
                            .toList();
                    Batches.append(shard, table.name, rows);
                    table.append(rows);
                }
                values.pick(List.<Runnable>of(shard::endOfInterval, shard::endOfDay, () -> {}))
                        .run();
            }
        }

        for (int query = 0; query < 600; query++) {
            RandomQuery asked = new RandomQuery(values, values.pick(tables), ref);
            asked.check(combined(asked.query));
        }
    }

    @Test
    void aSumMayOverflowOnAShardIfTheWholeFits() {
        open(builder -> builder.table("n", table -> table.column("n", "long")));
        Batches.append(shards.get(0), "n", List.of(Batches.row(Long.MAX_VALUE), Batches.row(Long.MAX_VALUE)));
        Batches.append(shards.get(1), "n", List.of(Batches.row(-Long.MAX_VALUE), Batches.row(-7L)));
        Query sum = Query.from("n").aggregate("sum", "sum", "n");

        assertThat(combined(sum)).containsExactly(Batches.row(Long.MAX_VALUE - 7));

        Batches.append(shards.get(2), "n", List.of(Batches.row(8L)));
        assertThatThrownBy(() -> combined(sum)).hasMessage("the sum of 'n' does not fit 64 bits");
    }

    @Test
    void productsInfinitiesAndListsOfBytesAreCombined() {
        open(builder -> builder.table(
                "n", table -> table.column("x", "float").column("y", "float").column("b", "byte")));
        Batches.append(
                shards.get(0),
                "n",
                List.of(
                        Batches.row(1.5, Double.POSITIVE_INFINITY, (short) 200),
                        Batches.row(2.0, Double.NEGATIVE_INFINITY, (short) 3)));
        Batches.append(
                shards.get(2), "n", List.of(Batches.row(-4.0, 1.0, (short) 3), Batches.row(null, 1.0, (short) 9)));

        assertThat(combined(Query.from("n")
                        .aggregate("prd", "prd", "x")
                        .aggregate("sum", "sum", "y")
                        .aggregate("all", "distinct", "b")))
                .containsExactly(Batches.row(-12.0, null, ByteBuffer.wrap(new byte[] {3, 9, (byte) 200})));
    }

    @Test
    void manyBlocksOfRowsAndGroupsAreMergedAndDatesStayInOrder() {
        open(builder -> builder.table(
                "n",
                table -> table.column("at", "timestamp").column("n", "long").partitionBy("at")));
        int count = 240_000;
        for (int shard = 0; shard < SHARDS; shard++) {
            Batches.append(
                    shards.get(shard),
                    "n",
                    LongStream.iterate(shard, n -> n < count, n -> n + SHARDS)
                            .mapToObj(n -> Batches.row(Instant.ofEpochSecond(n), n / 2))
                            .toList());
        }

        assertIterableEquals(
                LongStream.range(0, count / 2)
                        .mapToObj(n -> Batches.row(n, 2L, Instant.ofEpochSecond(2 * n + 1)))
                        .toList(),
                combined(Query.from("n")
                        .groupBy("n")
                        .aggregate("count", "count", "n")
                        .aggregate("last", "last", "at")));
        assertIterableEquals(
                LongStream.range(0, count)
                        .mapToObj(n -> Batches.row(Instant.ofEpochSecond(count - 1 - n)))
                        .toList(),
                combined(Query.from("n").select("at").sortBy("-at")));
        List<Long> dates = combined(Query.from("n").select("n")).stream()
                .map(row -> (Long) row.get(0) / 43_200)
                .toList();
        assertThat(dates.size()).isEqualTo(count);
        assertIterableEquals(dates.stream().sorted().toList(), dates);
    }

    private void open(Consumer<Assembly.Builder> tables) {
        for (int shard = 0; shard < SHARDS; shard++) {
            Assembly.Builder builder =
                    Assembly.builder("split", folder.resolve("shard" + shard)).journalSync("none");
            tables.accept(builder);
            shards.add(Database.open(builder.build()));
        }
    }

    /** The request also goes through the form in which it is sent. */
    private List<List<Object>> combined(Query query) {
        Encoder sent = new Encoder();
        RequestCodec.encode(RequestCodec.whole(query.request()), sent);
        Request received = GetData.of((Map<?, ?>) RequestCodec.decode(new Decoder("a request", sent.bytes())));
        List<Core> cores = shards.stream().map(Internals::ofDatabase).toList();
        Split split = new Split(query.request(), cores.get(0).writer().tables());
        List<Answer> parts = cores.stream()
                .map(core -> core.planner().part(received, core.engine().snapshot(), Scope.WHOLE))
                .toList();
        return Batches.walk(
                new RowCursor(split.combine(parts, cores.get(0).planner().means())));
    }
}
