package dev.varve.log;

import dev.varve.disk.Decoder;
import dev.varve.disk.Envelope;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The start of a log file, inside an {@link Envelope}. It is synced before any record is written.
 *
 * @param owner the database of a catalog, or the timeline of a journal
 * @param salt random, and part of every record's checksum, so that neither a user's data nor the stale blocks of
 *     another file can pass for a record
 * @param first the number of the file's first entry: a journal position or a catalog version
 */
public record LogHeader(UUID owner, long salt, long first) {
    public static final int BYTES = Envelope.OVERHEAD + 4 * Long.BYTES;

    public static LogHeader fresh(UUID owner, long first) {
        return new LogHeader(owner, ThreadLocalRandom.current().nextLong(), first);
    }

    ByteBuffer encode(Envelope envelope) {
        return envelope.seal(out -> out.uuid(owner).int64(salt).int64(first));
    }

    static LogHeader decode(Decoder in) {
        return new LogHeader(in.uuid(), in.int64(), in.int64());
    }
}
