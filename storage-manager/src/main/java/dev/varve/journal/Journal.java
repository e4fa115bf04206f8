package dev.varve.journal;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.log.LogHeader;
import dev.varve.log.LogWriter;
import dev.varve.spec.JournalSync;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The journal as its writer holds it. One thread at a time uses it; receipts are for any thread. */
public final class Journal implements AutoCloseable {
    private final JournalFiles files;
    private final UUID timeline;
    private final JournalSync sync;
    private final LongConsumer onNewFile;
    private long position;

    /** Absent between a roll and the next entry, so that a roll needs no room on the disk for a new file. */
    private volatile @Nullable LogWriter file;

    private long fileStart;

    /** An entry's place in the order of changes, and the means to wait until it is as safe as the assembly asks. */
    public record Receipt(long position, @Nullable LogWriter toSync, long offset) {
        public void awaitDurable() {
            if (toSync != null) {
                toSync.syncTo(offset);
            }
        }
    }

    /**
     * Goes on from where a reader reached the end. What it read becomes durable, whatever the last writer synced.
     *
     * @param onNewFile takes the first position of each file, once that is durably begun
     */
    public Journal(JournalReader recovered, JournalSync sync, LongConsumer onNewFile) {
        JournalReader.Tail tail = recovered.tail();
        this.onNewFile = onNewFile;
        this.files = tail.files();
        this.timeline = tail.timeline();
        this.sync = sync;
        this.position = recovered.position();
        this.fileStart = recovered.fileStart();
        Disk disk = files.disk();
        if (tail.lastEnded() != null) {
            Folders.syncAfresh(disk, tail.lastEnded(), tail.lastEndedVouched());
        }
        if (tail.header() == null) {
            disk.delete(files.startingAt(fileStart));
        }
        disk.syncFolder(files.folder());
        if (tail.header() != null) {
            file = LogWriter.resume(disk, files.startingAt(fileStart), tail.header(), tail.end());
        }
    }

    /** The position of the last change. */
    public long position() {
        return position;
    }

    /** Any thread may ask. */
    public Optional<Fault> breakage() {
        return Optional.ofNullable(file).flatMap(LogWriter::breakage);
    }

    public boolean keepsEntries() {
        return sync != JournalSync.NONE;
    }

    /** Gives a change the next position and writes its {@linkplain Entry#body entry}. A failure uses no position. */
    public Receipt append(Instant time, List<ByteBuffer> body) {
        if (!keepsEntries()) {
            leaveFile();
            return new Receipt(++position, null, 0);
        }
        LogWriter log = file == null ? startFile() : file;
        long offset = log.append(Entry.payload(position + 1, time, body));
        return new Receipt(++position, sync == JournalSync.FSYNC ? log : null, offset);
    }

    /** Makes every entry durable and ends the file, so that the next change starts one that can outlive this. */
    public void roll() {
        if (file != null && position >= fileStart) {
            leaveFile();
        }
    }

    /**
     * For a replica: writes the primary's entry as it is, if it is the next. Its files start where the primary's do.
     */
    public void copy(ByteBuffer payload, boolean startsFile) {
        if (payload.getLong(0) == position + 1) {
            if (startsFile) {
                roll();
            }
            (file == null ? startFile() : file).append(List.of(payload));
            position++;
        }
    }

    /** For a replica: goes on after a committed checkpoint, unless it is past that. */
    public void leapTo(long checkpoint) {
        if (fileStart <= checkpoint && position <= checkpoint) {
            LogWriter left = file;
            file = null;
            position = checkpoint;
            fileStart = checkpoint + 1;
            Optional.ofNullable(left).ifPresent(LogWriter::close);
        }
    }

    /** A receipt for all entries so far, which syncs them whatever the assembly asks. */
    public Receipt tip() {
        LogWriter log = file;
        return new Receipt(position, log, log == null ? 0 : log.size());
    }

    /** Makes every entry durable, and says so in the file. */
    public void seal() {
        if (file != null) {
            file.seal();
        }
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }

    private void leaveFile() {
        LogWriter log = file;
        if (log != null) {
            if (position >= fileStart) {
                log.end();
            }
            file = null;
            log.close();
        }
    }

    private LogWriter startFile() {
        fileStart = position + 1;
        LogHeader header = LogHeader.fresh(timeline, fileStart);
        LogWriter log = LogWriter.create(files.disk(), files.startingAt(fileStart), Envelope.JOURNAL, header);
        file = log;
        try {
            files.disk().syncFolder(files.folder());
        } catch (Fault fault) {
            throw log.breakWith(fault);
        }
        onNewFile.accept(fileStart);
        return log;
    }
}
