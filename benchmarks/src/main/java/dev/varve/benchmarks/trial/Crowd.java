package dev.varve.benchmarks.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Threads that all do the same. */
record Crowd<T>(List<FutureTask<T>> tasks) {
    static <T> Crowd<T> start(int threads, Callable<T> work) {
        List<FutureTask<T>> tasks =
                Stream.generate(() -> new FutureTask<>(work)).limit(threads).toList();
        tasks.forEach(task -> new Thread(task, "publisher").start());
        return new Crowd<>(tasks);
    }

    /** Waits for them all. */
    List<T> results() throws ExecutionException, InterruptedException {
        List<T> results = new ArrayList<>();
        for (FutureTask<T> task : tasks) {
            results.add(task.get());
        }
        return results;
    }
}
