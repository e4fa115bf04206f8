package dev.varve.pipeline;

import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A vector for each column of a stage, and a hold on their memory. It has rows. Symbols may come as strings. */
public record Block(Vec[] vecs, Shared owner) implements AutoCloseable {
    public int rows() {
        return vecs[0].rows();
    }

    /** Builds a block in memory of its own. */
    public static Block build(Function<Arena, Vec[]> content) {
        try (Arena arena = new Arena()) {
            Block block = new Block(content.apply(arena), arena);
            arena.retain();
            return block;
        }
    }

    /** A block that shares this one's memory, but for the vectors that a change replaces with ones in the arena. */
    Block changed(BiConsumer<Vec[], Arena> change) {
        Block changed = build(arena -> {
            Vec[] copy = vecs.clone();
            change.accept(copy, arena);
            return copy;
        });
        owner.retain();
        return new Block(changed.vecs, Shared.of(List.of(owner, changed.owner)));
    }

    /** A copy of some rows. */
    public Block copy(int from, int to) {
        return build(arena -> Arrays.stream(vecs)
                .map(vec -> {
                    VecBuilder builder = VecBuilder.plain(vec.type(), arena);
                    builder.append(vec, from, to);
                    return builder.build();
                })
                .toArray(Vec[]::new));
    }

    @Override
    public void close() {
        owner.close();
    }
}
