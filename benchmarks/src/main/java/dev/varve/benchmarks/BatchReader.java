package dev.varve.benchmarks;

import java.io.IOException;
import java.util.Iterator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A day's batches as one Arrow stream, which shares their memory and copies nothing. */
final class BatchReader extends ArrowReader {
    private final Iterator<VectorSchemaRoot> batches;

    BatchReader(TradingDay day) {
        super(day.allocator());
        this.batches = day.batches().iterator();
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
        return TradingDay.SCHEMA;
    }

    @Override
    protected void closeReadSource() {
        // The batches are the day's to close.
    }
}
