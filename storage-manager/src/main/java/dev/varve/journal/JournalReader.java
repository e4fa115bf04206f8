package dev.varve.journal;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.log.LogEnd;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Reads the entries after a catalog version's checkpoint, and can go on later from where it stopped. */
public final class JournalReader {
    private final JournalFiles files;
    private final Version version;
    private long fileStart;
    private @Nullable LogHeader header;
    private LogEnd end = LogEnd.START;
    private long position;
    private long bytesRead;

    /** Whether the file that reading has reached was there. */
    private boolean found;

    /** The last file that was read to its end mark. */
    private @Nullable Path ended;

    private long endedVouched;

    public JournalReader(Disk disk, Path folder, Version version) {
        this.files = new JournalFiles(disk, folder);
        this.version = version;
        this.position = version.counter(Counter.CHECKPOINT);
        this.fileStart = position + 1;
    }

    /** A reader that has yet to reach a position, if the file with that is there. It may lie before the checkpoint. */
    public static JournalReader before(long position, JournalFiles files, Version version) {
        JournalReader reader = new JournalReader(files.disk(), files.folder(), version);
        reader.fileStart = files.list().stream()
                .filter(start -> start <= position)
                .reduce((earlier, later) -> later)
                .orElse(position);
        reader.position = reader.fileStart - 1;
        return reader;
    }

    /** The first position of the file that reading has reached. */
    public long fileStart() {
        return fileStart;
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
        return readWhile(next -> true, sink);
    }

    /** As {@link #readOn}, and stops before a position that is not wanted. */
    public boolean readWhile(LongPredicate wanted, Consumer<Entry> sink) {
        while (true) {
            Path path = files.startingAt(fileStart);
            Optional<LogReader> opened = LogReader.open(files.disk(), path);
            found = opened.isPresent();
            if (opened.isEmpty()) {
                return false;
            }
            try (LogReader log = opened.get()) {
                if (!readFile(path, log, wanted, sink)) {
                    return true;
                }
            }
            ended = path;
            endedVouched = end.vouched();
            fileStart = position + 1;
            header = null;
            end = LogEnd.START;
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
                : "it stops at byte " + end.offset() + ", after position " + position;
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

    /** Fails if the journal was closed where reading has stopped, and has no seal there. */
    public void requireSealed() {
        if (position == version.counter(Counter.JOURNAL_SEALED) && position >= fileStart && !end.sealed()) {
            throw Fault.corrupt(
                    files.startingAt(fileStart), "it was closed with a seal, and has none at byte " + end.offset());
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
        return new Tail(files, version.timeline(), header, end, ended, endedVouched);
    }

    /** The header is null if the last file is missing or was never wholly begun. */
    record Tail(
            JournalFiles files,
            UUID timeline,
            @Nullable LogHeader header,
            LogEnd end,
            @Nullable Path lastEnded,
            long lastEndedVouched) {}

    /** True if the file ends with the mark that leads to the next. */
    private boolean readFile(Path path, LogReader log, LongPredicate wanted, Consumer<Entry> sink) {
        LogHeader read = log.header(Envelope.JOURNAL).orElse(null);
        if (read == null) {
            return false;
        }
        if (!read.owner().equals(version.timeline()) || read.first() != fileStart) {
            throw Fault.corrupt(path, "it is the file for position " + read.first() + " of timeline " + read.owner());
        }
        header = read;
        log.skipTo(end);
        for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
            if (!wanted.test(position + 1)) {
                return false;
            }
            Entry entry = Entry.decode(path, payload);
            if (entry.position() != position + 1) {
                throw Fault.corrupt(path, "position " + entry.position() + " follows position " + position);
            }
            sink.accept(entry);
            bytesRead += payload.limit();
            position++;
            end = log.end();
        }
        end = log.end();
        return log.ended();
    }
}
