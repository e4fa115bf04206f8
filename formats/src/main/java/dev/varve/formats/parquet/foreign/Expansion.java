package dev.varve.formats.parquet.foreign;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.varve.codec.Codec;
import dev.varve.formats.parquet.encoding.Damage;
import dev.varve.formats.parquet.encoding.Packed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Decompresses pages. No more is allocated than the stored bytes could give. */
final class Expansion {
    /** Neither Snappy nor LZ4 can do better. */
    private static final int BEST_BLOCK_RATIO = 256;

    private Expansion() {}

    static ByteBuffer expand(CompressionCodec codec, ByteBuffer stored, int length) {
        int from = stored.arrayOffset() + stored.position();
        if (codec == CompressionCodec.UNCOMPRESSED || length == 0) {
            return Packed.take(stored, length);
        }
        InputStream packed = new ByteArrayInputStream(stored.array(), from, stored.remaining());
        try {
            byte[] plain = switch (codec) {
                case SNAPPY -> block("snappy", stored.array(), from, stored.remaining(), length);
                case LZ4_RAW -> block("lz4", stored.array(), from, stored.remaining(), length);
                case LZ4 ->
                    hadoopFrames(stored.slice(), length)
                            .orElseGet(() -> block("lz4", stored.array(), from, stored.remaining(), length));
                case GZIP -> drain(new GZIPInputStream(packed), length);
                case ZSTD -> drain(new ZstdInputStreamNoFinalizer(packed, RecyclingBufferPool.INSTANCE), length);
                case BROTLI -> drain(new BrotliInputStream(packed), length);
                default ->
                    throw new Damage(
                            "it is compressed with " + codec + ", which is not read; write it with zstd or Snappy");
            };
            return ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException | IllegalArgumentException e) {
            throw new Damage("a page cannot be decompressed with " + codec);
        }
    }

    private static byte[] block(String codec, byte[] stored, int from, int size, int length) {
        Damage.unless(length / BEST_BLOCK_RATIO <= size, "a page is longer than its bytes could hold");
        byte[] plain = new byte[length];
        Codec.named(codec, 0).expand(stored, from, size, plain, length);
        return plain;
    }

    /**
     * Under this one name, Hadoop writes blocks with their two lengths in front, and others have written a bare block.
     */
    private static Optional<byte[]> hadoopFrames(ByteBuffer stored, int length) {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        while (stored.remaining() >= 2 * Integer.BYTES) {
            int expanded = stored.getInt();
            int size = stored.getInt();
            if (expanded < 0 || expanded > length - plain.size() || size < 0 || size > stored.remaining()) {
                return Optional.empty();
            }
            plain.writeBytes(block("lz4", stored.array(), stored.arrayOffset() + stored.position(), size, expanded));
            stored.position(stored.position() + size);
        }
        return plain.size() == length ? Optional.of(plain.toByteArray()) : Optional.empty();
    }

    private static byte[] drain(InputStream stream, int length) throws IOException {
        try (stream) {
            byte[] plain = stream.readNBytes(length);
            Damage.unless(
                    plain.length == length && stream.read() < 0, "a page is not of the length that its header gives");
            return plain;
        }
    }
}
