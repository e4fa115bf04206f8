package dev.varve.benchmarks.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampNanoVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A day's rows as the Arrow batches that every engine is given, with the right answers to the questions about it. */
public final class Day implements AutoCloseable {
    public static final String TABLE = "ticks";
    public static final int BATCH_ROWS = 65_536;

    private final BufferAllocator allocator = new RootAllocator();
    private final List<VectorSchemaRoot> batches = new ArrayList<>();
    private final List<VectorSchemaRoot> slices = new ArrayList<>();
    private final Workload workload;
    private final int rows;
    private final List<Column> columns;
    private final Terms terms;
    private final Oracle oracle;

    Day(Workload workload, Feed feed, int rows) {
        this.workload = workload;
        this.rows = rows;
        this.columns = feed.columns();
        this.terms = feed.terms();
        this.oracle = new Oracle(columns, terms);
        for (int left = rows; left > 0; left -= BATCH_ROWS) {
            batches.add(draw(feed, Math.min(left, BATCH_ROWS)));
        }
    }

    public Workload workload() {
        return workload;
    }

    public int rows() {
        return rows;
    }

    /** The first is {@code time}, and the second {@code sym}. */
    public List<Column> columns() {
        return columns;
    }

    /** In order of arrival, with no nulls. They are shared, and must not be changed or closed. */
    public List<VectorSchemaRoot> batches() {
        return batches;
    }

    /** The first rows, as up to {@code most} smaller batches. They too are the day's to close. */
    public List<VectorSchemaRoot> batchesOf(int size, int most) {
        List<VectorSchemaRoot> cut = new ArrayList<>();
        for (VectorSchemaRoot batch : batches) {
            for (int from = 0; from < batch.getRowCount() && cut.size() < most; from += size) {
                cut.add(batch.slice(from, Math.min(size, batch.getRowCount() - from)));
            }
        }
        slices.addAll(cut);
        return cut;
    }

    /** The batches as one stream, which shares their memory. */
    public ArrowReader stream() {
        return streamOf(batches, allocator);
    }

    public static ArrowReader streamOf(List<VectorSchemaRoot> batches, BufferAllocator allocator) {
        return new BatchReader(batches, allocator);
    }

    public BufferAllocator allocator() {
        return allocator;
    }

    public Terms terms() {
        return terms;
    }

    public Answer answer(Question question) {
        return oracle.answer(question);
    }

    @Override
    public void close() {
        slices.forEach(VectorSchemaRoot::close);
        batches.forEach(VectorSchemaRoot::close);
        allocator.close();
    }

    private Schema schema() {
        return new Schema(columns.stream().map(Column::field).toList());
    }

    private VectorSchemaRoot draw(Feed feed, int count) {
        VectorSchemaRoot batch = VectorSchemaRoot.create(schema(), allocator);
        List<FieldVector> vectors = batch.getFieldVectors();
        vectors.forEach(vector -> vector.setInitialCapacity(count));
        batch.allocateNew();
        for (int row = 0; row < count; row++) {
            List<Object> values = feed.row();
            oracle.add(values);
            for (int c = 0; c < vectors.size(); c++) {
                Object value = values.get(c);
                switch (columns.get(c).kind()) {
                    case TIMESTAMP -> ((TimeStampNanoVector) vectors.get(c)).set(row, (Long) value);
                    case SYMBOL -> ((VarCharVector) vectors.get(c)).setSafe(row, ((String) value).getBytes(US_ASCII));
                    case FLOAT -> ((Float8Vector) vectors.get(c)).set(row, (Double) value);
                    case LONG -> ((BigIntVector) vectors.get(c)).set(row, (Long) value);
                }
            }
        }
        batch.setRowCount(count);
        return batch;
    }
}
