package dev.varve.vector;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Small tables of longs and text for tests, from and to rows of Java values. */
public final class TestRows {
    private TestRows() {}

    public static MemoryRows of(List<Column> columns, List<List<Object>> rows, Arena arena) {
        MemoryTable table = new MemoryTable(columns, null, arena);
        for (int from = 0; from < rows.size(); from += Vec.MAX_ROWS) {
            List<List<Object>> some = rows.subList(from, Math.min(rows.size(), from + Vec.MAX_ROWS));
            Vec[] block = IntStream.range(0, columns.size())
                    .mapToObj(c -> vec(
                            columns.get(c).type(),
                            some.stream().map(row -> row.get(c)).toList(),
                            arena))
                    .toArray(Vec[]::new);
            table.append(block, 0, some.size());
        }
        return table.view();
    }

    public static Vec vec(ColumnType type, List<?> values, Arena arena) {
        VecBuilder builder = VecBuilder.of(type, arena);
        Buffer scratch = new Buffer(arena);
        for (Object value : values) {
            if (value instanceof String text) {
                byte[] bytes = text.getBytes(UTF_8);
                builder.appendBytes(scratch.reserve(bytes.length).put(0, bytes), 0, bytes.length);
            } else if (value instanceof Long number) {
                builder.appendWord(number);
            } else {
                builder.appendNull();
            }
        }
        return builder.build();
    }

    public static List<List<Object>> read(LiveRows input, List<Column> columns) {
        List<List<Object>> rows = new ArrayList<>();
        for (int block = 0; block < input.rows().blockCount(); block++) {
            Vec[] vecs = input.rows().block(columns, block);
            for (int row = 0; row < vecs[0].rows(); row++) {
                int at = row;
                if (input.mask().shows(block, row)) {
                    rows.add(Arrays.stream(vecs).map(vec -> value(vec, at)).toList());
                }
            }
        }
        return rows;
    }

    public static MemoryRows collect(BlockStream stream, List<Column> columns, Arena arena) {
        List<Vec[]> blocks = new ArrayList<>();
        stream.recipes(BlockStream.Limit.FULL)
                .forEachRemaining(recipe -> blocks.add(columns.stream()
                        .map(column -> {
                            VecBuilder builder = stream.builder(column, arena);
                            recipe.fill(column, builder);
                            return builder.build();
                        })
                        .toArray(Vec[]::new)));
        return MemoryRows.of(columns, blocks);
    }

    private static Object value(Vec vec, int row) {
        if (vec.isNull(row)) {
            return null;
        }
        return vec.type().isWord()
                ? (Object) vec.word(row)
                : UTF_8.decode(vec.bytes().slice(vec.start(row), vec.length(row)))
                        .toString();
    }
}
