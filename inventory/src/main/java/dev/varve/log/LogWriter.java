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
    private final Object syncing = new Object();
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
        if (synced >= offset) {
            return;
        }
        synchronized (syncing) {
            if (synced < offset) {
                requireSound();
                long target = written;
                try {
                    file.sync();
                } catch (Fault fault) {
                    throw breakWith(fault);
                }
                synced = target;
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
        synchronized (syncing) {
            file.close();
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
