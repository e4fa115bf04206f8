package dev.varve.benchmarks.workload;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** Some batches as one Arrow stream, which shares their memory and copies nothing. */
final class BatchReader extends ArrowReader {
    private final Schema schema;
    private final Iterator<VectorSchemaRoot> batches;

    BatchReader(List<VectorSchemaRoot> batches, BufferAllocator allocator) {
        super(allocator);
        this.schema = batches.get(0).getSchema();
        this.batches = batches.iterator();
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        ensureInitialized();
        if (!batches.hasNext()) {
            return false;
        }
        loadRecordBatch(new VectorUnloader(batches.next()).getRecordBatch());
        return true;
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    protected Schema readSchema() {
        return schema;
    }

    @Override
    protected void closeReadSource() {
        // The batches are their owner's to close.
    }
}
