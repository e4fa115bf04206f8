package dev.varve.pipeline;

import dev.varve.memory.Arena;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges stages that are each in order. A block that no other stage's rows fall within is handed on as it is. */
public final class Interleaving implements Blocks {
    private final Cursors cursors;

    /** The cursor whose block was last handed on. It moves only when more is wanted, since that may wait. */
    private @Nullable Cursor lent;

    public Interleaving(Cursors cursors) {
        this.cursors = cursors;
    }

    @Override
    public @Nullable Block next() {
        if (lent != null) {
            cursors.advance(lent, lent.block().rows());
            lent = null;
        }
        if (cursors.peek() == null) {
            return null;
        }
        Cursor first = cursors.poll();
        if (first.row() == 0 && cursors.leadEnd(first) == first.block().rows()) {
            lent = first;
            first.block().owner().retain();
            return first.block();
        }
        return Block.build(arena -> copyRuns(first, arena));
    }

    @Override
    public void close() {
        cursors.close();
    }

    private Vec[] copyRuns(Cursor first, Arena arena) {
        List<VecBuilder> builders = Arrays.stream(first.block().vecs())
                .map(vec -> VecBuilder.plain(vec.type(), arena))
                .toList();
        for (Cursor cursor = first; ; cursor = cursors.poll()) {
            int end = Math.min(
                    cursors.leadEnd(cursor),
                    cursor.row() + Vec.MAX_ROWS - builders.get(0).rows());
            for (int column = 0; column < builders.size(); column++) {
                builders.get(column).append(cursor.vec(column), cursor.row(), end);
            }
            cursors.advance(cursor, end);
            if (cursors.peek() == null
                    || builders.get(0).rows() == Vec.MAX_ROWS
                    || arena.bytes() >= MemoryTable.FULL_BLOCK_BYTES) {
                return VecBuilder.buildAll(builders);
            }
        }
    }
}
