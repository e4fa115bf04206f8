package dev.varve.formats.kdb;

import dev.varve.codec.Codec;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QMessage.Kind;
import dev.varve.formats.kdb.QMessage.Packing;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * What goes round an object on the wire.
 *
 * <pre>
 * message = byte order | kind | compressed | 0 | length: int32 | (object | plain length: int32 | qipc of the object)
 * </pre>
 */
final class Framing {
    private static final int HEADER_BYTES = 8;

    /** As kdb+ does, only longer messages are compressed. */
    private static final int FEWEST_COMPRESSED_BYTES = 2000;

    /** Two bytes and a bit stand for 257 at most. */
    private static final int BEST_RATIO = 128;

    private static final Codec QIPC = Codec.named("qipc", 0);
    private static final List<Kind> KINDS = List.of(Kind.ASYNC, Kind.SYNC, Kind.RESPONSE);
    private static final int PIECE_BYTES = 256 << 10;

    private Framing() {}

    static boolean isOne(byte[] bytes) {
        return bytes.length > HEADER_BYTES && isHeader(bytes) && numbers(bytes).getInt(4) == bytes.length;
    }

    /** See {@link QMessage#read}. */
    static Optional<QMessage> read(InputStream in, int mostBytes, IntConsumer admission) throws IOException {
        byte[] header = in.readNBytes(HEADER_BYTES);
        if (header.length == 0) {
            return Optional.empty();
        }
        if (header.length < HEADER_BYTES) {
            throw cutShort();
        }
        if (!isHeader(header)) {
            throw Fault.input(QMessage.NAME + " does not start as q's do");
        }
        byte[] body = readBody(in, admitted(numbers(header).getInt(4), mostBytes, unused -> {}), admission);
        ByteOrder order = numbers(header).order();
        Packing packing = header[2] == 0 ? Packing.PLAIN : Packing.COMPRESSED;
        byte[] object = packing == Packing.PLAIN ? body : expand(body, order, mostBytes, admission);
        Serial.normalise(QMessage.NAME, object, order);
        return Optional.of(new QMessage(KINDS.get(header[1]), packing, object));
    }

    static ByteBuffer frame(Kind kind, byte[] object, int size, Packing packing) {
        int number = KINDS.indexOf(kind);
        if (packing == Packing.COMPRESSED && size > FEWEST_COMPRESSED_BYTES) {
            byte[] packed = new byte[Codec.roomFor(size)];
            int length = QIPC.compress(object, size, packed);
            if (length < size / 2) {
                return header(number, 1, Integer.BYTES + length)
                        .putInt(HEADER_BYTES + size)
                        .put(packed, 0, length)
                        .flip();
            }
        }
        return header(number, 0, size).put(object, 0, size).flip();
    }

    private static ByteBuffer header(int kind, int compressed, int bodyBytes) {
        return ByteBuffer.allocate(HEADER_BYTES + bodyBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(new byte[] {1, (byte) kind, (byte) compressed, 0})
                .putInt(HEADER_BYTES + bodyBytes);
    }

    private static byte[] expand(byte[] body, ByteOrder order, int mostBytes, IntConsumer admission) {
        int claimed = body.length < Integer.BYTES
                ? 0
                : ByteBuffer.wrap(body).order(order).getInt();
        try {
            if (claimed / BEST_RATIO > body.length && claimed <= mostBytes) {
                throw new IllegalArgumentException("so few bytes cannot hold so many");
            }
            byte[] object = new byte[admitted(claimed, mostBytes, admission)];
            QIPC.expand(body, Integer.BYTES, body.length - Integer.BYTES, object, object.length);
            return object;
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.INPUT, QMessage.NAME + " cannot be decompressed", e);
        }
    }

    private static byte[] readBody(InputStream in, int length, IntConsumer admission) throws IOException {
        byte[] body = new byte[Math.min(length, PIECE_BYTES)];
        for (int done = 0, piece; done < length; done += piece) {
            piece = Math.min(PIECE_BYTES, length - done);
            body = done + piece <= body.length ? body : Arrays.copyOf(body, (int) Math.min(length, 2L * done));
            if (in.readNBytes(body, done, piece) < piece) {
                throw cutShort();
            }
            admission.accept(piece);
        }
        return body;
    }

    /** The length of what follows the header. */
    private static int admitted(int length, int mostBytes, IntConsumer admission) {
        if (length <= HEADER_BYTES || length > mostBytes) {
            throw Fault.input(QMessage.NAME + " has " + Integer.toUnsignedLong(length)
                    + " bytes, where there may be from 9 to " + mostBytes);
        }
        admission.accept(length);
        return length - HEADER_BYTES;
    }

    private static EOFException cutShort() {
        return new EOFException("the connection ended within a message");
    }

    private static boolean isHeader(byte[] bytes) {
        return (bytes[0] & ~1) == 0
                && bytes[1] >= 0
                && bytes[1] < KINDS.size()
                && (bytes[2] & ~1) == 0
                && bytes[3] == 0;
    }

    private static ByteBuffer numbers(byte[] message) {
        return ByteBuffer.wrap(message).order(message[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
}
