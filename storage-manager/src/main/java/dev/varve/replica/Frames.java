package dev.varve.replica;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Optional;

/**
 * Reads an answer of the primary's. A mark ends it, so one that was cut off never passes for whole.
 *
 * <pre>
 * answer = { length: int32 | CRC32C: int32 | bytes } | -1: int32 | 0: int32
 * </pre>
 */
final class Frames implements Closeable {
    private static final String NAME = "the primary's answer";
    private static final int HEADER_BYTES = 8;
    private static final int PIECE_BYTES = 64 << 10;

    private final InputStream in;
    private final Arena arena = new Arena();
    private final Buffer buffer = new Buffer(arena);
    private final byte[] piece = new byte[PIECE_BYTES];

    Frames(InputStream in) {
        this.in = in;
    }

    static void write(ByteBuffer bytes, OutputStream out) {
        try {
            out.write(Encoder.toArray(new Encoder()
                    .int32(bytes.remaining())
                    .int32(Envelope.checksum(bytes))
                    .bytes()));
            Channels.newChannel(out).write(bytes.duplicate());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void end(OutputStream out) throws IOException {
        out.write(Encoder.toArray(new Encoder().int32(-1).int32(0).bytes()));
    }

    /** Valid until the next call. Empty at the end. */
    Optional<ByteBuffer> next() throws IOException {
        ByteBuffer header = read(HEADER_BYTES);
        int length = header.getInt(0);
        int checksum = header.getInt(Integer.BYTES);
        if (length == -1 && checksum == 0) {
            return Optional.empty();
        }
        ByteBuffer bytes = read(Math.max(0, length));
        if (length < 0 || Envelope.checksum(bytes) != checksum) {
            throw new IOException(NAME + " does not match its checksum");
        }
        return Optional.of(bytes);
    }

    ByteBuffer require() throws IOException {
        return next().orElseThrow(() -> new IOException(NAME + " ends too soon"));
    }

    static Decoder decoder(ByteBuffer frame) {
        return new Decoder(NAME, frame);
    }

    @Override
    public void close() throws IOException {
        try (in) {
            arena.close();
        }
    }

    /** Memory is taken only as bytes arrive. */
    private ByteBuffer read(int length) throws IOException {
        for (int done = 0, count; done < length; done += count) {
            count = in.read(piece, 0, Math.min(piece.length, length - done));
            if (count < 0) {
                throw new EOFException(NAME + " was cut off");
            }
            buffer.reserve((long) done + count).put(done, piece, 0, count);
        }
        return Buffer.slice(buffer.bytes(), 0, length);
    }
}
