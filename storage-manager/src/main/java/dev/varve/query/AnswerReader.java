package dev.varve.query;

import dev.varve.arrow.ArrowExport;
import dev.varve.fault.Fault;
import dev.varve.pipeline.Block;
import java.io.IOException;
import java.util.function.Function;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A query's answer as Arrow batches, which borrow the blocks' memory. */
public final class AnswerReader extends ArrowReader {
    private final Answer answer;
    private final Function<Fault, RuntimeException> translation;

    public AnswerReader(Answer answer, BufferAllocator allocator) {
        this(answer, fault -> fault, allocator);
    }

    /** {@code translation} gives what to throw for a fault. */
    public AnswerReader(Answer answer, Function<Fault, RuntimeException> translation, BufferAllocator allocator) {
        super(allocator);
        this.answer = answer;
        this.translation = translation;
    }

    /** Arrow's own way to prepare for a batch would set the row count, and could write to a read-only mapping. */
    @Override
    public boolean loadNextBatch() throws IOException {
        getVectorSchemaRoot().clear();
        try (Block block = answer.next()) {
            if (block != null) {
                loadRecordBatch(ArrowExport.lend(block.vecs(), block.owner(), allocator));
            }
            return block != null;
        } catch (Fault fault) {
            throw translation.apply(fault);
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
        try {
            answer.close();
        } catch (Fault fault) {
            throw translation.apply(fault);
        }
    }
}
