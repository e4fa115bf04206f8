package dev.varve.sort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.type.ColumnType;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Bytes;
import dev.varve.vector.Chunk;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.TestRows;
import dev.varve.vector.Vec;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortAndMergeTest {
    private static final List<Column> COLUMNS = List.of(
            new Column(0, "symbol", ColumnType.SYMBOL),
            new Column(1, "wide", ColumnType.LONG),
            new Column(2, "string", ColumnType.STRING),
            new Column(3, "narrow", ColumnType.SHORT),
            new Column(4, "arrival", ColumnType.LONG));

    private final Arena arena = new Arena();

    @AfterEach
    void free() {
        arena.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    @SuppressWarnings("unchecked")
    void sortingPartsAndMergingThemIsOneStableSort(int seed) {
        Random random = new Random(Bytes.mix(seed));
        List<SortKey> keys = IntStream.of(seed % 4, random.nextInt(4))
                .mapToObj(c -> new SortKey(
                        COLUMNS.get(c),
                        random.nextBoolean() ? SortKey.Direction.ASCENDING : SortKey.Direction.DESCENDING))
                .toList();
        List<List<Object>> all = new ArrayList<>();
        List<LiveRows> parts = new ArrayList<>();
        for (int size : new int[] {70_000, 1, 300, 9_000}) {
            int first = all.size();
            for (int i = 0; i < size; i++) {
                List<Object> row = Arrays.asList(
                        "s" + random.nextInt(size),
                        Bytes.mix(random.nextInt(500)),
                        "x".repeat(random.nextInt(12)),
                        random.nextLong(-300, 300),
                        (long) all.size());
                if (random.nextInt(8) == 0) {
                    row.set(random.nextInt(4), null);
                }
                all.add(row);
            }
            LiveRows part = LiveRows.all(TestRows.of(COLUMNS, all.subList(first, all.size()), arena));
            parts.add(LiveRows.all(
                    TestRows.collect(new Sort(part, COLUMNS, keys, arena, Workers.ALL_CORES), COLUMNS, arena)));
        }
        Comparator<List<Object>> order = Comparator.comparingInt(List::size);
        for (SortKey key : keys) {
            Comparator<Comparable<Object>> values = Comparator.nullsFirst(Comparator.naturalOrder());
            order = order.thenComparing(
                    row -> (Comparable<Object>) row.get(key.column().id()),
                    key.descends() ? values.reversed() : values);
        }
        all.sort(order);
        MemoryRows merged = TestRows.collect(new Merge(parts, COLUMNS, keys, arena, Workers.ALL_CORES), COLUMNS, arena);
        assertThat(TestRows.read(LiveRows.all(merged), COLUMNS).equals(all))
                .as("%s", keys)
                .isTrue();
    }

    /**
     * Times that are in order already need no sort, unless one falls: within a chunk, between two, or between blocks.
     */
    @ParameterizedTest
    @ValueSource(ints = {-1, 5, Chunk.ROWS, Vec.MAX_ROWS})
    void rowsInOrderOfTimeAreSortedBySymbolAndTime(int lateRow) {
        List<Column> columns = COLUMNS.subList(0, 2);
        Random random = new Random(lateRow);
        List<List<Object>> rows = IntStream.range(0, Vec.MAX_ROWS + 100)
                .mapToObj(row -> List.<Object>of("s" + random.nextInt(40), row == lateRow ? -1L : row))
                .collect(toCollection(ArrayList::new));
        Sort sort = new Sort(
                LiveRows.all(TestRows.of(columns, rows, arena)),
                columns,
                SortKey.ascending(columns),
                arena,
                Workers.CALLER);
        rows.sort(Comparator.<List<Object>, String>comparing(row -> (String) row.get(0))
                .thenComparing(row -> (Long) row.get(1)));
        assertThat(TestRows.read(LiveRows.all(TestRows.collect(sort, columns, arena)), columns)
                        .equals(rows))
                .isTrue();
    }

    @Test
    void aSortTakesOnlyTheBlocksThatFitItsLimit() {
        List<Column> columns = List.of(COLUMNS.get(1));
        MemoryRows rows = TestRows.of(
                columns,
                LongStream.range(0, 5L * Vec.MAX_ROWS)
                        .mapToObj(n -> List.<Object>of(Bytes.mix(n)))
                        .toList(),
                arena);
        List<SortKey> keys = SortKey.ascending(columns);
        MemoryLimit limit = new MemoryLimit(4 << 20);
        assertThat(Sort.reach(rows, 1, keys, limit)).isEqualTo(3);
        assertThat(Sort.reach(rows, 1, keys, new MemoryLimit(1))).isEqualTo(2);
        try (Arena used = new Arena()) {
            assertThat(new Sort(LiveRows.all(rows).slice(1, 3), columns, keys, used, Workers.CALLER)
                            .recipes(BlockStream.Limit.FULL))
                    .toIterable()
                    .hasSize(2);
            assertThat(used.bytes()).isBetween(limit.bytes() / 2, limit.bytes());
        }
    }

    @Test
    void hiddenRowsLeaveNothingInTheDictionary() {
        List<Column> columns = List.of(COLUMNS.get(0));
        RowMask mask = new RowMask(1);
        mask.hide(0, 3, 1);
        LiveRows rows =
                new LiveRows(TestRows.of(columns, List.of(List.of("b"), List.of("gone"), List.of("a")), arena), mask);
        Vec dictionary = new Merge(List.of(rows), columns, List.of(), arena, Workers.CALLER)
                .builder(columns.get(0), arena)
                .build()
                .dictionary();
        assertThat(UTF_8.decode(dictionary.values().slice(0, dictionary.offset(dictionary.rows())))
                        .toString())
                .isEqualTo("ab");
    }

    @Test
    void aBlockOfLargeValuesEndsEarly() {
        List<Column> columns = List.of(COLUMNS.get(2));
        MemoryRows rows = TestRows.of(columns, Collections.nCopies(20, List.of("x".repeat(4 << 20))), arena);
        Sort sort = new Sort(LiveRows.all(rows), columns, List.of(), arena, Workers.CALLER);
        assertThat(sort.recipes(BlockStream.Limit.FULL))
                .toIterable()
                .extracting(BlockStream.Recipe::rows)
                .containsExactly(16, 4);
    }
}
