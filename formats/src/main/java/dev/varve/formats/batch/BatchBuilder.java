package dev.varve.formats.batch;

import dev.varve.type.ColumnType;
import java.time.ZoneId;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/** The columns of one batch while it is parsed. There is at least one, and all must get the same number of values. */
public final class BatchBuilder {
    private final List<ColumnBuilder> columns;

    /** The zone is that of timestamps and datetimes that name none. */
    public BatchBuilder(List<ColumnType> types, ZoneId zone) {
        columns = types.stream().map(type -> ColumnBuilder.of(type, zone)).toList();
    }

    public ColumnBuilder column(int index) {
        return columns.get(index);
    }

    public int rows() {
        return columns.get(0).rows();
    }

    public void clear() {
        columns.forEach(ColumnBuilder::clear);
    }

    /** A copy of the rows in Arrow's memory, for the caller to close. */
    public ArrowRecordBatch build(BufferAllocator allocator) {
        try (BatchBuffers buffers = new BatchBuffers(allocator)) {
            columns.forEach(column -> column.copyTo(buffers));
            return buffers.toBatch(rows());
        }
    }
}
