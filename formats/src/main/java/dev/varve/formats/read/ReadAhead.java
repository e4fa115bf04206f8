package dev.varve.formats.read;

import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.apache.arrow.memory.BufferAllocator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few chunks of text being parsed ahead of the caller, and hands them over in the file's order. A failure, of
 * reading too, waits in its chunk's place, so the one that is thrown is the first in the file; it is then thrown for
 * ever.
 */
public final class ReadAhead implements Batches {
    /** More would only wait for the splitter. */
    private static final int MOST_AHEAD = Math.min(Workers.ALL_CORES.threads(), 16) + 2;

    /** Absent keys cost a JSON row nothing, so the length of a chunk's text does not bound its batch. */
    private static final int MOST_VALUES = 1 << 22;

    private final Splitter rows;
    private final int batchRows;
    private final Supplier<ChunkParser> newParser;
    private final BufferAllocator allocator;
    private final Queue<Future<ChunkParser>> pending = new ArrayDeque<>();
    private @Nullable ChunkParser lent;
    private boolean unreadable;

    public ReadAhead(
            Splitter rows,
            Target target,
            ReadOptions options,
            Supplier<ChunkParser> newParser,
            BufferAllocator allocator) {
        this.rows = rows;
        this.batchRows =
                Math.min(options.batchRows(), MOST_VALUES / target.columns().size());
        this.newParser = newParser;
        this.allocator = allocator;
    }

    @Override
    public Optional<Batch> next() throws IOException {
        while (pending.size() < MOST_AHEAD && !rows.hasEnded() && !unreadable) {
            ChunkParser parser = lent == null ? newParser.get() : lent;
            lent = null;
            pending.add(start(parser));
        }
        if (pending.isEmpty()) {
            return Optional.empty();
        }
        ChunkParser parsed = await(pending.element());
        var unused = pending.remove();
        lent = parsed;
        return Optional.of(parsed.batch(allocator));
    }

    /** Does not wait: the parsers hold nothing but heap. */
    @Override
    public void close() {
        pending.forEach(parsing -> parsing.cancel(false));
        pending.clear();
    }

    private Future<ChunkParser> start(ChunkParser parser) {
        try {
            rows.fill(parser.chunk(), batchRows);
        } catch (IOException | Fault e) {
            unreadable = true;
            return CompletableFuture.failedFuture(e);
        }
        FutureTask<ChunkParser> parsing = new FutureTask<>(parser::parse);
        if (pending.isEmpty() && rows.hasEnded()) {
            parsing.run();
        } else {
            Workers.ALL_CORES.pool().execute(parsing);
        }
        return parsing;
    }

    private static ChunkParser await(Future<ChunkParser> parsed) throws IOException {
        try {
            return parsed.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Fault(Fault.Kind.STATE, "interrupted while reading", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException unreadable) {
                throw unreadable;
            }
            if (e.getCause() instanceof Fault fault) {
                throw fault;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e);
        }
    }
}
