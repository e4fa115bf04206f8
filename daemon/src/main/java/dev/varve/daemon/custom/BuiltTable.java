package dev.varve.daemon.custom;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Blocks;
import dev.varve.query.Answer;
import dev.varve.spi.Result;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result that a function makes row by row. Its memory is that of an arena, which lasts as long as the call. */
final class BuiltTable implements Result.Table {
    private static final long MOST_BYTES = 1L << 30;

    private final Arena arena;
    private final JavaValues values;
    private final List<Column> columns = new ArrayList<>();
    private final List<Vec[]> blocks = new ArrayList<>();
    private List<VecBuilder> builders = List.of();
    private long blockStart;
    private @Nullable IllegalStateException broken;

    BuiltTable(Arena arena) {
        this.arena = arena;
        this.values = new JavaValues(arena);
    }

    @Override
    public Result.Table column(String name, String type) {
        if (!builders.isEmpty() || !blocks.isEmpty()) {
            throw new IllegalStateException("column '" + name + "' comes after a row");
        }
        if (columns.stream().anyMatch(column -> column.name().equals(name))) {
            throw new IllegalStateException("there are two columns named '" + name + "'");
        }
        columns.add(new Column(columns.size(), name, typeNamed(type)));
        return this;
    }

    @Override
    public Result.Table row(@Nullable Object... row) {
        requireUsable();
        if (row.length != columns.size()) {
            throw new IllegalStateException("a row has " + row.length + " values for " + columns.size() + " columns");
        }
        if (builders.isEmpty()) {
            blockStart = arena.bytes();
            builders = columns.stream()
                    .map(column -> VecBuilder.of(column.type(), arena))
                    .toList();
        }
        for (Column column : columns) {
            try {
                values.append(row[column.id()], column.type(), builders.get(column.id()));
            } catch (Misfit misfit) {
                broken = new IllegalStateException("column '" + column.name() + "': " + misfit.getMessage());
                throw broken;
            }
        }
        if (arena.bytes() > MOST_BYTES) {
            throw Fault.request("a table that is made row by row may take " + (MOST_BYTES >> 20) + " MiB at most");
        }
        if (builders.get(0).rows() == Vec.MAX_ROWS || arena.bytes() - blockStart > MemoryTable.FULL_BLOCK_BYTES) {
            endBlock();
        }
        return this;
    }

    static ColumnType typeNamed(String type) {
        return ColumnType.named(type)
                .orElseThrow(
                        () -> new IllegalStateException("there is no type '" + type + "'; " + ColumnType.hint(type)));
    }

    /** It holds the arena until it is closed. */
    Answer answer(String function, ZoneId zone) {
        try {
            requireUsable();
        } catch (IllegalStateException e) {
            throw new FunctionFailed(function, e);
        }
        endBlock();
        arena.retain();
        return Answer.of(List.copyOf(columns), zone, Blocks.of(blocks.iterator(), arena));
    }

    private void endBlock() {
        if (!builders.isEmpty()) {
            blocks.add(VecBuilder.buildAll(builders));
            builders = List.of();
        }
    }

    private void requireUsable() {
        if (broken != null || columns.isEmpty()) {
            throw broken != null ? broken : new IllegalStateException("the table has no column");
        }
    }
}
