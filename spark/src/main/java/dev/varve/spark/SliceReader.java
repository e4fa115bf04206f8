package dev.varve.spark;

import dev.varve.disk.LocalDisk;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Sorting;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.vector.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Runs the engine's own query over one slice, and lends its blocks to Spark. */
final class SliceReader implements PartitionReader<ColumnarBatch> {
    /** For resolving keys. Spark does not know of this memory. */
    private static final MemoryLimit LIMIT = new MemoryLimit(256 << 20);

    private final Arena arena = new Arena();
    private final Answer answer;
    private final Options.Nanos nanos;
    private final boolean onlyCounts;
    private @Nullable Block block;
    private long uncounted;
    private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
    private boolean closed;

    SliceReader(Slice slice, Table table, Request request, Options.Nanos nanos, Map<String, String> variables) {
        this.nanos = nanos;
        this.onlyCounts = request.outputs().get(0).function() != null;
        try {
            List<Source> sources = slice.origins().stream()
                    .<Source>flatMap(origin -> origin.open(table, variables, arena).stream())
                    .toList();
            this.answer = new Planner(new Sorting.Means(new LocalDisk(), LIMIT)).answer(request, table, sources);
        } catch (RuntimeException e) {
            arena.close();
            throw e;
        }
    }

    @Override
    public boolean next() {
        while (uncounted == 0) {
            dropBlock();
            Block next = answer.next();
            block = next;
            if (next == null) {
                return false;
            }
            if (!onlyCounts) {
                ColumnVector[] vectors = new ColumnVector[next.vecs().length];
                Arrays.setAll(
                        vectors,
                        c -> new VecColumn(
                                next.vecs()[c], answer.columns().get(c).type(), nanos));
                batch = new ColumnarBatch(vectors, next.rows());
                return true;
            }
            uncounted = next.vecs()[0].integer(0);
        }
        batch = new ColumnarBatch(new ColumnVector[0], (int) Math.min(uncounted, Vec.MAX_ROWS));
        uncounted -= batch.numRows();
        return true;
    }

    @Override
    public ColumnarBatch get() {
        return batch;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (arena;
                    answer) {
                dropBlock();
            }
        }
    }

    private void dropBlock() {
        if (block != null) {
            block.close();
            block = null;
        }
    }
}
