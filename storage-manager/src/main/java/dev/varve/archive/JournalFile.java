package dev.varve.archive;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.journal.Entry;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * A journal file that has entries, here or in the archive. Times are those at which the first and the last were made.
 *
 * @param name for messages
 * @param opener gives nothing if the file has gone since it was listed
 */
public record JournalFile(
        UUID timeline,
        long first,
        long last,
        Instant firstTime,
        Instant lastTime,
        long bytes,
        String name,
        Supplier<Optional<LogReader>> opener) {
    /** A local file, and the positions of its loads and deletes. One ends its file, unless a crash came first. */
    record Scanned(JournalFile file, List<Long> markers) {}

    /** Reads a local file through. Empty if it is gone, or has no entries. */
    static Optional<Scanned> scan(Disk disk, Path path) {
        return LogReader.open(disk, path).flatMap(log -> {
            try (log) {
                return log.header(Envelope.JOURNAL).flatMap(header -> scan(disk, path, header, log));
            }
        });
    }

    private static Optional<Scanned> scan(Disk disk, Path path, LogHeader header, LogReader log) {
        Entry first = null;
        Entry last = null;
        List<Long> markers = new ArrayList<>();
        for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
            last = Entry.decode(path, payload);
            first = first == null ? last : first;
            if (last.kind().isMarker()) {
                markers.add(last.position());
            }
        }
        return first == null || last == null
                ? Optional.empty()
                : Optional.of(new Scanned(
                        new JournalFile(
                                header.owner(),
                                first.position(),
                                last.position(),
                                first.time(),
                                last.time(),
                                log.offset(),
                                path.toString(),
                                () -> LogReader.open(disk, path)),
                        markers));
    }
}
