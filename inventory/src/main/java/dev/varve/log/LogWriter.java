package dev.varve.log;

import dev.varve.disk.Appender;
import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to a log file. One thread at a time appends, and any number may wait in {@link #syncTo}: those that
 * arrive during one sync share the next.
 *
 * <p>A failed write is undone, and may be tried again. A failed sync breaks the writer for good, because the system
 * may have dropped the unsynced pages and would report the next sync as a success.
 */
public final class LogWriter implements AutoCloseable {
    private final DiskFile file;
    private final long salt;
    private final Appender out;
    private final ReentrantLock turns = new ReentrantLock();
    private final Condition syncEnded = turns.newCondition();
    private boolean syncing;
    private volatile long written;
    private volatile long synced;
    private volatile @Nullable Fault broken;
    private long sealedAt = -1;

    private LogWriter(DiskFile file, long salt, long end) {
        this.file = file;
        this.salt = salt;
        this.out = new Appender(file, end);
        this.written = end;
        this.synced = end;
    }

    /** Starts a file. Its header is durable on return, and its name is not. */
    public static LogWriter create(Disk disk, Path path, Envelope envelope, LogHeader header) {
        DiskFile file = disk.create(path);
        try {
            file.write(0, header.encode(envelope));
            file.sync();
            return new LogWriter(file, header.salt(), LogHeader.BYTES);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Goes on after the last whole record, cutting off a torn tail, and makes what is left durable. */
    public static LogWriter resume(Disk disk, Path path, LogHeader header, LogEnd end) {
        try (DiskFile file = disk.edit(path)) {
            file.truncate(end.offset());
        }
        Folders.syncAfresh(disk, path, end.vouched());
        LogWriter log = new LogWriter(disk.edit(path), header.salt(), end.offset());
        log.sealedAt = end.sealed() ? end.offset() : -1;
        return log;
    }

    /** Writes one record from its pieces, and returns the offset of its end. */
    public long append(List<ByteBuffer> payload) {
        return write(Frame.DATA, payload);
    }

    public long size() {
        return written;
    }

    /** Returns when the file is durable up to an offset. */
    public void syncTo(long offset) {
        if (synced < offset && takeTurn(offset)) {
            try {
                requireSound();
                long target = written;
                try {
                    file.sync();
                } catch (Fault fault) {
                    throw breakWith(fault);
                }
                synced = target;
            } finally {
                endTurn();
            }
        }
    }

    /** Makes all records durable and says so in the file, so that none of them can later pass for a torn tail. */
    public void seal() {
        if (sealedAt != written) {
            seal(Frame.SEAL);
        }
    }

    /** Seals the file, and says that the log goes on in the next. */
    public void end() {
        seal(Frame.END);
    }

    /** Why it refuses all work, if it does. */
    public Optional<Fault> breakage() {
        return Optional.ofNullable(broken);
    }

    public boolean isBroken() {
        return broken != null;
    }

    /** Refuses all further work, as after a failed sync. */
    public Fault breakWith(Fault cause) {
        Fault fault = new Fault(
                Fault.Kind.IO,
                cause.getMessage() + ". Nothing more can be written until the database is opened again",
                cause);
        broken = fault;
        return fault;
    }

    @Override
    public void close() {
        takeTurn(Long.MAX_VALUE);
        try {
            file.close();
        } finally {
            endTurn();
        }
    }

    /**
     * Waits for the sync under way. False if that has reached the offset. No lock is held during a sync, or those whom
     * the last one served would queue behind the next.
     */
    private boolean takeTurn(long offset) {
        turns.lock();
        try {
            while (syncing && synced < offset) {
                syncEnded.awaitUninterruptibly();
            }
            if (synced >= offset) {
                return false;
            }
            syncing = true;
            return true;
        } finally {
            turns.unlock();
        }
    }

    private void endTurn() {
        turns.lock();
        try {
            syncing = false;
            syncEnded.signalAll();
        } finally {
            turns.unlock();
        }
    }

    private void seal(int kind) {
        syncTo(written);
        syncTo(write(kind, List.of()));
        sealedAt = written;
    }

    private long write(int kind, List<ByteBuffer> payload) {
        requireSound();
        CRC32C crc = new CRC32C();
        long length = 0;
        for (ByteBuffer piece : payload) {
            length += piece.remaining();
            crc.update(piece.duplicate());
        }
        ByteBuffer padding = Appender.padding(length);
        crc.update(padding.duplicate());
        Frame frame = new Frame(Math.toIntExact(length + padding.remaining()), kind, synced, (int) crc.getValue());
        try {
            out.append(frame.encode(salt, written));
            payload.forEach(out::append);
            out.append(padding);
            out.flush();
        } catch (Fault fault) {
            throw undo(fault);
        }
        written = out.position();
        return written;
    }

    private Fault undo(Fault failedWrite) {
        try {
            out.restartAt(written);
            file.truncate(written);
            return failedWrite;
        } catch (Fault fault) {
            failedWrite.addSuppressed(fault);
            return breakWith(failedWrite);
        }
    }

    private void requireSound() {
        Fault fault = broken;
        if (fault != null) {
            throw new Fault(fault.kind(), String.valueOf(fault.getMessage()), fault);
        }
    }
}
