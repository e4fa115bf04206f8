package dev.varve.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.TestRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewestRowsTest {
    private static final List<Column> COLUMNS = List.of(
            new Column(0, "sym", ColumnType.SYMBOL),
            new Column(1, "id", ColumnType.LONG),
            new Column(2, "arrival", ColumnType.LONG));

    @ParameterizedTest
    @ValueSource(longs = {1, Long.MAX_VALUE})
    void theNewestRowOfEachKeyWinsInOnePassOrMany(long limit) {
        Random random = new Random(1);
        Map<List<Object>, List<Object>> newest = new HashMap<>();
        try (Arena arena = new Arena()) {
            List<Rows> inputs = new ArrayList<>();
            for (long input = 0; input < 3; input++) {
                List<List<Object>> rows = new ArrayList<>();
                for (int i = 0; i < 70_000; i++) {
                    rows.add(Arrays.asList(
                            i % 9 == 0 ? null : "s" + random.nextInt(300),
                            i % 7 == 0 ? null : random.nextLong(300),
                            input * 70_000 + i));
                    newest.put(rows.get(i).subList(0, 2), rows.get(i));
                }
                inputs.add(TestRows.of(COLUMNS, rows, arena));
            }
            List<List<Object>> live = NewestRows.of(inputs, COLUMNS.subList(0, 2), new MemoryLimit(limit)).stream()
                    .flatMap(rows -> TestRows.read(rows, COLUMNS).stream())
                    .toList();
            assertThat(live.size()).isEqualTo(newest.size());
            assertThat(new HashSet<>(live).containsAll(newest.values())).isTrue();
        }
    }
}
