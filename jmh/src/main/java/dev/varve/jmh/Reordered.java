package dev.varve.jmh;

import dev.varve.memory.Arena;
import dev.varve.sort.Sort;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;

/** The output of a sort or a merge of trades, made on the calling thread. */
final class Reordered {
    private Reordered() {}

    /** Makes every block of every column, in memory that is used again, as a segment's writer does. */
    static void drain(BlockStream stream, Arena arena, Blackhole sink) {
        List<VecBuilder> builders = Ticks.COLUMNS.stream()
                .map(column -> stream.builder(column, arena))
                .toList();
        stream.recipes(BlockStream.Limit.FULL).forEachRemaining(recipe -> {
            for (Column column : Ticks.COLUMNS) {
                VecBuilder builder = builders.get(column.id());
                builder.clear();
                recipe.fill(column, builder);
                sink.consume(builder.build());
            }
        });
    }

    /** A copy in the order of a segment. */
    static MemoryRows sorted(MemoryRows rows, Arena arena) {
        BlockStream sort = new Sort(LiveRows.all(rows), Ticks.COLUMNS, Ticks.DISK_ORDER, arena, Workers.CALLER);
        List<Vec[]> blocks = new ArrayList<>();
        sort.recipes(BlockStream.Limit.FULL).forEachRemaining(recipe -> {
            Vec[] block = new Vec[Ticks.COLUMNS.size()];
            for (Column column : Ticks.COLUMNS) {
                VecBuilder builder = sort.builder(column, arena);
                recipe.fill(column, builder);
                block[column.id()] = builder.build();
            }
            blocks.add(block);
        });
        return MemoryRows.of(Ticks.COLUMNS, blocks);
    }
}
