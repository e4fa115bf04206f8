package dev.varve.log;

import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What comes before each record's payload.
 *
 * <pre>
 * length (int32) | kind (int32) | synced (int64) | CRC32C of the payload (int32) | CRC32C of the frame (int32)
 * </pre>
 *
 * The frame's own checksum also covers the file's salt and the frame's offset.
 *
 * @param length of the payload, which is padded to a multiple of eight
 * @param synced how much of the file was durable when this record was written
 */
record Frame(int length, int kind, long synced, int payloadChecksum) {
    static final int BYTES = 24;
    static final int ALIGNMENT = 8;

    static final int DATA = 1;

    /** Vouches for all before it. More may follow. */
    static final int SEAL = 2;

    /** A seal after which the log goes on in another file. */
    static final int END = 3;

    ByteBuffer encode(long salt, long offset) {
        return fields(new Encoder()).int32(checksum(salt, offset)).bytes();
    }

    /** Null unless the bytes are a frame that was written at this offset of this file. */
    static @Nullable Frame decode(ByteBuffer bytes, long salt, long offset) {
        int kind = bytes.getInt(4);
        if (kind < DATA || kind > END) {
            return null;
        }
        Frame frame = new Frame(bytes.getInt(0), kind, bytes.getLong(8), bytes.getInt(16));
        return frame.length >= 0 && frame.checksum(salt, offset) == bytes.getInt(20) ? frame : null;
    }

    private int checksum(long salt, long offset) {
        return Envelope.checksum(fields(new Encoder().int64(salt).int64(offset)).bytes());
    }

    private Encoder fields(Encoder out) {
        return out.int32(length).int32(kind).int64(synced).int32(payloadChecksum);
    }
}
