package dev.varve;

import dev.varve.arrow.ArrowExport;
import dev.varve.pipeline.Block;
import dev.varve.query.Answer;
import java.io.IOException;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A query's answer as Arrow batches, which borrow the blocks' memory. */
final class AnswerReader extends ArrowReader {
    private final Answer answer;

    AnswerReader(Answer answer, BufferAllocator allocator) {
        super(allocator);
        this.answer = answer;
    }

    /** Arrow's own way to prepare for a batch would set the row count, and could write to a read-only mapping. */
    @Override
    public boolean loadNextBatch() throws IOException {
        getVectorSchemaRoot().clear();
        try (Block block = Failures.call(answer::next)) {
            if (block != null) {
                loadRecordBatch(ArrowExport.lend(block.vecs(), block.owner(), allocator));
            }
            return block != null;
        }
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    protected Schema readSchema() {
        return answer.arrowSchema();
    }

    @Override
    protected void closeReadSource() {
        Failures.run(answer::close);
    }
}
