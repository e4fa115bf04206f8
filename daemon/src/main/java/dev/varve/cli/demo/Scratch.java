package dev.varve.cli.demo;

import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A temporary folder that goes when it is closed. Ctrl-C interrupts the thread that made it and waits for that, since
 * files cannot be deleted while they are still being made.
 */
public final class Scratch implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 10;

    private final Path folder;
    private final CountDownLatch closed = new CountDownLatch(1);

    public Scratch() {
        Thread owner = Thread.currentThread();
        Path parent = Path.of(System.getProperty("java.io.tmpdir"));
        try {
            folder = Files.createTempDirectory(parent, "varve-demo-");
        } catch (IOException e) {
            throw Fault.io("make a folder in", parent, e);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(owner), "varve-scratch"));
    }

    public Path folder() {
        return folder;
    }

    @Override
    public void close() {
        try {
            Folders.deleteTree(new LocalDisk(), folder);
        } finally {
            closed.countDown();
        }
    }

    private void stop(Thread owner) {
        if (closed.getCount() > 0) {
            owner.interrupt();
            try {
                var unused = closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
