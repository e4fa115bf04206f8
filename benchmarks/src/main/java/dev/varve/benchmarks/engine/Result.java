package dev.varve.benchmarks.engine;

import dev.varve.benchmarks.workload.Answer;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Every value of a query's result, copied into Java arrays. Filling one is part of the query's time, so it boxes
 * nothing.
 */
public final class Result {
    private final List<Chunk> chunks = new ArrayList<>();

    private record Chunk(int rows, Object[] columns) {}

    /**
     * Takes over a {@code long[]}, {@code double[]} or {@code String[]} for each column, of at least this many rows.
     */
    void add(int rows, Object[] columns) {
        chunks.add(new Chunk(rows, columns));
    }

    public Answer toAnswer() {
        List<List<Object>> rows = new ArrayList<>();
        for (Chunk chunk : chunks) {
            for (int i = 0; i < chunk.rows(); i++) {
                int row = i;
                rows.add(Arrays.stream(chunk.columns())
                        .map(column -> Array.get(column, row))
                        .toList());
            }
        }
        return new Answer(rows);
    }
}
