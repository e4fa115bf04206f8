package dev.varve.disk;

import dev.varve.fault.Fault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * A file that an interrupt cannot close. A {@code FileChannel} closes itself for all its users when one of them is
 * interrupted. The asynchronous channel makes the same system calls without that rule, and on POSIX systems it makes
 * them on its executor, which here is the calling thread.
 */
final class LocalFile implements DiskFile {
    private static final ExecutorService CALLING_THREAD = new CallingThread();

    private final Path path;
    private final AsynchronousFileChannel channel;

    private LocalFile(Path path, AsynchronousFileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    static LocalFile open(Path path, OpenOption... options) throws IOException {
        return new LocalFile(path, AsynchronousFileChannel.open(path, Set.of(options), CALLING_THREAD));
    }

    @Override
    public void write(long offset, ByteBuffer bytes) {
        for (long at = offset; bytes.hasRemaining(); ) {
            at += outcome("write", channel.write(bytes, at));
        }
    }

    @Override
    public void read(long offset, ByteBuffer into) {
        int count = 0;
        for (long at = offset; count >= 0 && into.hasRemaining(); at += count) {
            count = outcome("read", channel.read(into, at));
        }
    }

    @Override
    public long size() {
        return LocalDisk.attempt("read", path, channel::size);
    }

    @Override
    public void truncate(long size) {
        LocalDisk.attempt("truncate", path, () -> channel.truncate(size));
    }

    @Override
    public void sync() {
        try {
            channel.force(false);
        } catch (IOException e) {
            throw Fault.io("sync", path, e);
        }
    }

    boolean tryLock() {
        return LocalDisk.attempt("lock", path, () -> channel.tryLock() != null);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw Fault.io("close", path, e);
        }
    }

    private int outcome(String verb, Future<Integer> finished) {
        try {
            return finished.get();
        } catch (ExecutionException e) {
            throw Fault.io(verb, path, e.getCause() instanceof IOException cause ? cause : new IOException(e));
        } catch (InterruptedException e) {
            throw new IllegalStateException("a finished operation made its caller wait", e);
        }
    }

    private static final class CallingThread extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
