package dev.varve.engine;

import java.util.ArrayDeque;
import java.util.Deque;

/** Things to close, last first. All are closed though some fail, and the first failure is thrown. */
final class Parts implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();

    void push(Runnable closer) {
        closers.push(closer);
    }

    @Override
    public void close() {
        if (!closers.isEmpty()) {
            try (Parts rest = this) {
                closers.pop().run();
            }
        }
    }
}
