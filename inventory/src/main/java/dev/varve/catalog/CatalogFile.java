package dev.varve.catalog;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.log.LogEnd;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A reading of {@code catalog.log}: a checkpoint, and then a record for each commit. The file is replaced whole, by a
 * rename, when it is time for another checkpoint.
 *
 * @param checkpointEnd the offset after the checkpoint
 */
record CatalogFile(LogHeader header, Version version, long checkpointEnd, LogEnd end) {
    static Path in(Path folder) {
        return folder.resolve("catalog.log");
    }

    /** Empty if there is no catalog. Given an earlier reading of the same file, it reads only what is new. */
    static Optional<CatalogFile> read(Disk disk, Path folder, @Nullable CatalogFile earlier) {
        Path path = in(folder);
        return LogReader.open(disk, path).map(log -> {
            try (log) {
                LogHeader header =
                        log.header(Envelope.CATALOG).orElseThrow(() -> Fault.corrupt(path, "it has no header"));
                return readCommits(
                        path,
                        log,
                        earlier != null && earlier.header.equals(header) ? earlier : start(path, log, header));
            }
        });
    }

    private static CatalogFile start(Path path, LogReader log, LogHeader header) {
        ByteBuffer checkpoint = log.next();
        if (checkpoint == null) {
            throw Fault.corrupt(path, "its checkpoint, at byte " + log.offset() + ", is not whole");
        }
        Version version = Version.empty(header.owner()).after(Commit.decode(path, checkpoint));
        return new CatalogFile(header, version, log.offset(), log.end());
    }

    private static CatalogFile readCommits(Path path, LogReader log, CatalogFile from) {
        log.skipTo(from.end);
        Version version = from.version;
        for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
            Commit commit = Commit.decode(path, payload);
            if (commit.version() != version.number() + 1) {
                throw Fault.corrupt(path, "version " + commit.version() + " follows version " + version.number());
            }
            version = version.after(commit);
        }
        return new CatalogFile(from.header, version, from.checkpointEnd, log.end());
    }
}
