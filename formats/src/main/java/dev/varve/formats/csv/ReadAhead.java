package dev.varve.formats.csv;

import dev.varve.fault.Fault;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few chunks being parsed ahead of the caller, and hands them over in the file's order. A failure, of reading
 * too, waits in its chunk's place, so the one that is thrown is the first in the file; it is then thrown for ever.
 */
final class ReadAhead implements AutoCloseable {
    /** More would only wait for the splitter. */
    private static final int MOST_THREADS = 16;

    private static final int THREADS = Math.min(Runtime.getRuntime().availableProcessors(), MOST_THREADS);

    private final RowSplitter rows;
    private final int batchRows;
    private final Supplier<ChunkParser> newParser;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, ReadAhead::newThread);
    private final Queue<Future<ChunkParser>> pending = new ArrayDeque<>();
    private @Nullable ChunkParser lent;
    private boolean unreadable;

    ReadAhead(RowSplitter rows, int batchRows, Supplier<ChunkParser> newParser) {
        this.rows = rows;
        this.batchRows = batchRows;
        this.newParser = newParser;
    }

    /** The parser that holds the next chunk's batch, which is the caller's until the next call. */
    Optional<ChunkParser> next() throws IOException {
        while (pending.size() <= THREADS + 1 && !rows.hasEnded() && !unreadable) {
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
        return Optional.of(parsed);
    }

    /** Does not wait: the threads hold nothing but heap. */
    @Override
    public void close() {
        threads.shutdownNow();
        pending.clear();
    }

    private Future<ChunkParser> start(ChunkParser parser) {
        try {
            rows.fill(parser.chunk(), batchRows);
            return threads.submit(parser::parse);
        } catch (IOException e) {
            unreadable = true;
            return CompletableFuture.failedFuture(e);
        }
    }

    private static ChunkParser await(Future<ChunkParser> parsed) throws IOException {
        try {
            return parsed.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Fault(Fault.Kind.STATE, "interrupted while reading CSV", e);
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

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "varve-csv");
        thread.setDaemon(true);
        return thread;
    }
}
