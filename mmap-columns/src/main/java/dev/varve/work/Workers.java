package dev.varve.work;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on up to {@code threads} threads. The caller is always one of them, so work goes on when the
 * shared pool is busy, and calls may nest. Waits ignore interrupts, because tasks use memory that the caller frees.
 */
public record Workers(int threads, Executor pool) {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final long IDLE_SECONDS = 10;
    private static final ThreadPoolExecutor COMPUTE = new ThreadPoolExecutor(
            CORES, CORES, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("varve-worker"));
    private static final ThreadPoolExecutor WAITING = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), daemons("varve-io"));

    public static final Workers ALL_CORES = new Workers(CORES);
    public static final Workers CALLER = new Workers(1);

    /** For tasks that mostly wait for an object store. */
    public static final Workers REQUESTS = new Workers(16, WAITING);

    static {
        COMPUTE.allowCoreThreadTimeOut(true);
    }

    public Workers(int threads) {
        this(threads, COMPUTE);
    }

    /** One of several numbered tasks. Calls with the same {@code worker} never overlap. */
    @FunctionalInterface
    public interface Task {
        void run(int worker, int index);
    }

    /** Zero means all cores. */
    public static Workers upTo(int threads) {
        return threads == 0 ? ALL_CORES : new Workers(threads);
    }

    public Workers atMost(int most) {
        return new Workers(Math.min(threads, most), pool);
    }

    /** For tasks that also wait for the disk. Where the cores are the limit, one more thread keeps them all busy. */
    public Workers withSpare() {
        return threads == CORES ? new Workers(threads + 1) : this;
    }

    public static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** For a thread that Varve never interrupts, after it has run a user's code, which may have left the flag set. */
    public static void forgetInterrupt() {
        boolean unused = Thread.interrupted();
    }

    /** Starts a task that mostly waits, on a thread of its own. */
    public static CompletableFuture<Void> inBackground(Runnable task) {
        return CompletableFuture.runAsync(task, WAITING);
    }

    public static <T> CompletableFuture<T> supplyInBackground(Supplier<T> task) {
        return CompletableFuture.supplyAsync(task, WAITING);
    }

    /** Waits for a background task, and throws what it threw. */
    public static void await(CompletableFuture<?> task) {
        try {
            task.join();
        } catch (CompletionException e) {
            throw rethrow(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    /** Waits until a task has ended, however it has, or until some time has passed. The task is left as it is. */
    public static void awaitAtMost(Duration time, CompletableFuture<?> task) {
        task.handle((done, failure) -> true)
                .completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    public <T> void forEach(List<T> items, Consumer<T> action) {
        run(items.size(), (worker, index) -> action.accept(items.get(index)));
    }

    public <T, R> List<R> map(List<T> items, Function<T, R> function) {
        AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
        run(items.size(), (worker, index) -> results.set(index, function.apply(items.get(index))));
        return IntStream.range(0, items.size()).mapToObj(results::get).toList();
    }

    /**
     * Starts the tasks in order, and returns when none is running. After a failure no more are started, and the failure
     * of the lowest-numbered task is thrown.
     */
    public void run(int count, Task task) {
        Round round = new Round(count, task);
        for (int worker = 1; worker < Math.min(threads, count); worker++) {
            int helper = worker;
            pool.execute(() -> round.work(helper));
        }
        round.work(0);
        round.finish();
    }

    private static RuntimeException rethrow(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    private static final class Round {
        /** A block's work takes less than it does to sleep and be woken. */
        private static final long SPIN_NANOS = 50_000;

        private final int count;
        private final Task task;
        private final AtomicInteger next = new AtomicInteger();
        private final AtomicInteger unfinished;
        private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
        private volatile int failedIndex = Integer.MAX_VALUE;
        private volatile @Nullable Throwable failure;

        Round(int count, Task task) {
            this.count = count;
            this.task = task;
            this.unfinished = new AtomicInteger(count);
        }

        void work(int worker) {
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                try {
                    if (index < failedIndex) {
                        task.run(worker, index);
                    }
                } catch (RuntimeException | Error e) {
                    fail(index, e);
                }
                if (unfinished.decrementAndGet() == 0) {
                    finished.complete(true);
                }
            }
        }

        private synchronized void fail(int index, Throwable cause) {
            if (index < failedIndex) {
                failedIndex = index;
                failure = cause;
            }
        }

        void finish() {
            for (long start = System.nanoTime(); unfinished.get() > 0 && System.nanoTime() - start < SPIN_NANOS; ) {
                Thread.onSpinWait();
            }
            if (unfinished.get() > 0) {
                finished.join();
            }
            Throwable first = failure;
            if (first != null) {
                throw rethrow(first);
            }
        }
    }
}
