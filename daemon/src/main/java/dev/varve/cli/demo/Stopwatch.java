package dev.varve.cli.demo;

import java.time.Duration;

/** Adds up the time of some steps, and leaves out what lies between them. */
final class Stopwatch {
    private long nanos;

    static Duration timeOf(Runnable step) {
        Stopwatch watch = new Stopwatch();
        watch.time(step);
        return watch.total();
    }

    void time(Runnable step) {
        long start = System.nanoTime();
        step.run();
        nanos += System.nanoTime() - start;
    }

    Duration total() {
        return Duration.ofNanos(nanos);
    }
}
