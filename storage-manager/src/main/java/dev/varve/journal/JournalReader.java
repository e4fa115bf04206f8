package dev.varve.journal;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Reads the entries after a catalog version's checkpoint, and can go on later from where it stopped. */
public final class JournalReader {
    private final JournalFiles files;
    private final Version version;
    private long fileStart;
    private @Nullable LogHeader header;
    private long offset = LogHeader.BYTES;
    private long position;
    private long bytesRead;

    /** Whether the file that reading has reached was there. */
    private boolean found;

    /** The last file that was read to its end mark. */
    private @Nullable Path ended;

    public JournalReader(Disk disk, Path folder, Version version) {
        this.files = new JournalFiles(disk, folder);
        this.version = version;
        this.position = version.counter(Counter.CHECKPOINT);
        this.fileStart = position + 1;
    }

    /** The position of the last entry read, or of the checkpoint. */
    public long position() {
        return position;
    }

    /**
     * Hands over each new entry, whose rows are valid only during the call.
     *
     * @return false if it stopped for want of a file. Either that has not been started, or it has been deleted after
     *     a later checkpoint.
     */
    public boolean readOn(Consumer<Entry> sink) {
        while (true) {
            Path path = files.startingAt(fileStart);
            Optional<LogReader> opened = LogReader.open(files.disk(), path);
            found = opened.isPresent();
            if (opened.isEmpty()) {
                return false;
            }
            try (LogReader log = opened.get()) {
                if (!readFile(path, log, sink)) {
                    return true;
                }
            }
            ended = path;
            fileStart = position + 1;
            header = null;
            offset = LogHeader.BYTES;
        }
    }

    /** About what share of the journal, as it is now, has been read each time that the result is asked. */
    public DoubleSupplier progress() {
        long bytes = files.list().stream()
                .filter(start -> start >= fileStart)
                .mapToLong(start -> files.disk().size(files.startingAt(start)).orElse(0))
                .sum();
        return () -> (double) bytesRead / Math.max(1, bytes);
    }

    /** The first position of the last file in the folder; zero if there is none. */
    public long lastFileStart() {
        return files.list().stream().reduce(0L, Math::max);
    }

    /**
     * Fails if the journal has stopped short: before the point at which it was last closed, or before a file that was
     * there when reading began.
     */
    public void requireWhole(long lastFileStart) {
        Path path = files.startingAt(fileStart);
        long sealed = version.counter(Counter.JOURNAL_SEALED);
        String stops = files.disk().size(path).isEmpty()
                ? "it is missing"
                : "it stops at byte " + offset + ", after position " + position;
        if (position < sealed) {
            throw Fault.corrupt(path, stops + ", but the journal was closed at position " + sealed);
        }
        long begun = version.counter(Counter.JOURNAL_FILE);
        if (Math.max(lastFileStart, begun) > fileStart) {
            throw Fault.corrupt(
                    path, stops + ", but the journal goes on in " + files.startingAt(Math.max(lastFileStart, begun)));
        }
        if (begun == fileStart && !found) {
            throw Fault.corrupt(path, "it is missing, and may have held acknowledged rows");
        }
    }

    /** Whether the writer of a later version may have deleted the file that this has reached. */
    public boolean isOvertakenBy(Version later) {
        return later.counter(Counter.CHECKPOINT) >= fileStart;
    }

    /** The first position of the file in which reading stopped; zero if that was never wholly begun. */
    public long begunFile() {
        return header == null ? 0 : fileStart;
    }

    /** Where reading stopped, for a writer to go on from. */
    Tail tail() {
        return new Tail(fileStart, header, offset, ended);
    }

    /** The header is null if the last file is missing or was never wholly begun. */
    record Tail(
            long fileStart,
            @Nullable LogHeader header,
            long offset,
            @Nullable Path lastEnded) {}

    /** True if the file ends with the mark that leads to the next. */
    private boolean readFile(Path path, LogReader log, Consumer<Entry> sink) {
        LogHeader read = log.header(Envelope.JOURNAL).orElse(null);
        if (read == null) {
            return false;
        }
        if (!read.database().equals(version.database()) || read.first() != fileStart) {
            throw Fault.corrupt(
                    path, "it is the file for position " + read.first() + " of database " + read.database());
        }
        header = read;
        log.skipTo(offset);
        for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
            Entry entry = Entry.decode(path, payload);
            if (entry.position() != position + 1) {
                throw Fault.corrupt(path, "position " + entry.position() + " follows position " + position);
            }
            sink.accept(entry);
            bytesRead += payload.limit();
            position++;
            offset = log.offset();
        }
        offset = log.ended() ? offset : log.offset();
        return log.ended();
    }
}
