package dev.varve.daemon.gateway;

import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import dev.varve.query.Answer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An answer whose first rows have been read already. Until a client has seen any, a failed query can still be run
 * again.
 */
final class Ahead implements Blocks {
    private static final Logger LOG = LoggerFactory.getLogger(Ahead.class);
    private static final int MOST_BLOCKS = 64;
    private static final long MOST_BYTES = 4 << 20;

    private final Answer answer;
    private final Queue<Block> read = new ArrayDeque<>();

    private Ahead(Answer answer) {
        this.answer = answer;
    }

    /** Takes over the answer, and closes it if it fails. */
    static Answer of(Answer answer) {
        Ahead ahead = new Ahead(answer);
        try {
            for (long bytes = 0; bytes < MOST_BYTES && ahead.read.size() < MOST_BLOCKS; ) {
                Block block = answer.next();
                if (block == null) {
                    break;
                }
                ahead.read.add(block);
                bytes += Arrays.stream(block.vecs())
                        .mapToLong(vec -> (long) vec.rows() * Long.BYTES + vec.variableBytes(0, vec.rows()))
                        .sum();
            }
        } catch (RuntimeException e) {
            ahead.close();
            throw e;
        }
        return Answer.of(answer.columns(), answer.zone(), ahead);
    }

    @Override
    public @Nullable Block next() {
        try {
            return read.isEmpty() ? answer.next() : read.remove();
        } catch (DaemonFailed failure) {
            LOG.warn("an answer has been cut off: {}", failure.getMessage());
            throw failure;
        }
    }

    @Override
    public void close() {
        read.forEach(Block::close);
        read.clear();
        answer.close();
    }
}
