package dev.varve.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * The frame around a small file or a file's header. It is the same in every format version, and its checksum is tested
 * first, which is how damage is told from a version that this release does not read.
 *
 * <pre>
 * magic (8 bytes) | format version (int32) | body | CRC32C of all before (int32)
 * </pre>
 */
public enum Envelope {
    SEGMENT("VarveSeg"),
    COLUMN("VarveCol"),
    INVENTORY("VarveInv"),
    CATALOG("VarveCat"),
    SNAPSHOT("VarveSnp"),
    JOURNAL("VarveJnl"),
    STAMP("VarveStp"),
    REPLICA("VarveRep"),
    SHIPMENT("VarveShp");

    public static final int FORMAT_VERSION = 1;
    public static final int OLDEST_READABLE_VERSION = 1;

    private static final int BODY_OFFSET = Long.BYTES + Integer.BYTES;

    /** The bytes that the frame adds. */
    public static final int OVERHEAD = BODY_OFFSET + Integer.BYTES;

    private final long magic;

    Envelope(String magic) {
        this.magic = ByteBuffer.wrap(magic.getBytes(UTF_8))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
    }

    /** The CRC32C of the remaining bytes, which stay unread. */
    public static int checksum(ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.duplicate());
        return (int) crc.getValue();
    }

    public ByteBuffer seal(Consumer<Encoder> body) {
        Encoder out = new Encoder().int64(magic).int32(FORMAT_VERSION);
        body.accept(out);
        return out.int32(checksum(out.bytes())).bytes();
    }

    public boolean isIntact(ByteBuffer sealed) {
        int end = sealed.limit() - Integer.BYTES;
        return end >= BODY_OFFSET && sealed.getLong(0) == magic && sealed.getInt(end) == checksum(sealed.slice(0, end));
    }

    /** The body. */
    public Decoder open(Object file, ByteBuffer sealed) {
        if (!isIntact(sealed)) {
            throw Fault.corrupt(file, "it is not an intact " + name().toLowerCase(Locale.ROOT) + " file");
        }
        int version = sealed.getInt(Long.BYTES);
        String has = file + " has format version " + version + ", and this release reads ";
        if (version > FORMAT_VERSION) {
            throw new Fault(Fault.Kind.FORMAT_TOO_NEW, has + "up to " + FORMAT_VERSION + ": upgrade Varve");
        }
        if (version < OLDEST_READABLE_VERSION) {
            throw new Fault(Fault.Kind.FORMAT_TOO_OLD, has + OLDEST_READABLE_VERSION + " and later");
        }
        return new Decoder(file, sealed.slice(BODY_OFFSET, sealed.limit() - OVERHEAD));
    }
}
