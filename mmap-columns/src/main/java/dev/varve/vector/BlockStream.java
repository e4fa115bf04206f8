package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** Rows that are produced a block at a time, each column on its own, so that columns can be made in parallel. */
public interface BlockStream {
    /** A builder for {@link Recipe#fill}. That of a coded column has the final, sorted dictionary from the start. */
    VecBuilder builder(Column column, Arena arena);

    /** The blocks from the first. Every such call gives the same ones. */
    Iterator<Recipe> recipes(Limit limit);

    /** A block ends when it has this many rows, or when its strings and lists have reached this many bytes. */
    record Limit(int rows, long variableBytes) {
        public static final Limit FULL = ofRows(Vec.MAX_ROWS);

        public static Limit ofRows(int rows) {
            return new Limit(rows, MemoryTable.FULL_BLOCK_BYTES);
        }
    }

    /**
     * Goes through the blocks a few at a time. In each step every column is a task, and one more plans the next step.
     *
     * @param column takes a step's blocks and the number of a column
     */
    default void inSteps(
            Limit limit,
            int blocksPerStep,
            int columns,
            Workers workers,
            ObjIntConsumer<List<Recipe>> column,
            Runnable afterStep) {
        Iterator<Recipe> recipes = recipes(limit);
        Consumer<List<Recipe>> plan = step -> {
            while (step.size() < blocksPerStep && recipes.hasNext()) {
                step.add(recipes.next());
            }
        };
        List<Recipe> next = new ArrayList<>();
        for (plan.accept(next); !next.isEmpty(); afterStep.run()) {
            List<Recipe> step = List.copyOf(next);
            next.clear();
            workers.run(columns + 1, (worker, task) -> {
                if (task == 0) {
                    plan.accept(next);
                } else {
                    column.accept(step, task - 1);
                }
            });
        }
    }

    /** Where the rows of one block come from. Thread-safe. */
    interface Recipe {
        int rows();

        void fill(Column column, VecBuilder into);
    }
}
