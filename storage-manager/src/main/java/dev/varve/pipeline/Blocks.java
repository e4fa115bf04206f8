package dev.varve.pipeline;

import dev.varve.memory.Shared;
import dev.varve.vector.Vec;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stage: a source of blocks for one thread, which closes each block when it has done with it. */
public interface Blocks extends AutoCloseable {
    /** Null after the last. */
    @Nullable
    Block next();

    @Override
    void close();

    /** Some blocks whose memory has one owner. It takes over a hold on that. */
    static Blocks of(Iterator<Vec[]> blocks, Shared owner) {
        return new Blocks() {
            @Override
            public @Nullable Block next() {
                if (!blocks.hasNext()) {
                    return null;
                }
                owner.retain();
                return new Block(blocks.next(), owner);
            }

            @Override
            public void close() {
                owner.close();
            }
        };
    }

    /** A stage that is opened when its first block is wanted. */
    static Blocks lazily(Supplier<Blocks> stage) {
        return concat(List.of(stage).iterator());
    }

    /** Each of some stages in turn. A stage is opened only when the one before has ended. */
    static Blocks concat(Iterator<Supplier<Blocks>> stages) {
        return new Blocks() {
            private @Nullable Blocks current;

            @Override
            public @Nullable Block next() {
                while (true) {
                    Block block = current == null ? null : current.next();
                    if (block != null || !stages.hasNext()) {
                        return block;
                    }
                    close();
                    current = stages.next().get();
                }
            }

            @Override
            public void close() {
                if (current != null) {
                    current.close();
                    current = null;
                }
            }
        };
    }

    /** Takes a block, which is valid only during the call. */
    interface Taker<E extends Exception> {
        void take(Block block) throws E;
    }

    /** Hands over each block that is left. */
    default <E extends Exception> void forEach(Taker<E> taker) throws E {
        for (Block next = next(); next != null; next = next()) {
            try (Block block = next) {
                taker.take(block);
            }
        }
    }

    /** The blocks that a function makes of these. It takes over each, and may give null to drop it. */
    default Blocks map(Function<Block, @Nullable Block> function, BooleanSupplier wantsMore) {
        Blocks input = this;
        return new Blocks() {
            @Override
            public @Nullable Block next() {
                for (Block block; wantsMore.getAsBoolean() && (block = input.next()) != null; ) {
                    Block mapped = function.apply(block);
                    if (mapped != null) {
                        return mapped;
                    }
                }
                return null;
            }

            @Override
            public void close() {
                input.close();
            }
        };
    }

    /** These blocks with only some columns, in a new order. */
    default Blocks project(int[] columns) {
        return map(
                block -> new Block(
                        Arrays.stream(columns).mapToObj(c -> block.vecs()[c]).toArray(Vec[]::new), block.owner()),
                () -> true);
    }

    /** At most {@code count} rows, after the first {@code skip}. */
    default Blocks window(long skip, long count) {
        long end = skip + Math.min(count, Long.MAX_VALUE - skip);
        long[] seen = {0};
        return map(
                block -> {
                    long first = seen[0];
                    seen[0] += block.rows();
                    if (first >= skip && seen[0] <= end) {
                        return block;
                    }
                    try (block) {
                        return seen[0] <= skip
                                ? null
                                : block.copy(
                                        (int) Math.max(0, skip - first), (int) Math.min(block.rows(), end - first));
                    }
                },
                () -> seen[0] < end);
    }
}
