package dev.varve.formats.parquet;

import dev.varve.codec.Codec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;

/** A page's frame: its header, checksum and zstd compression. Also the run-length form that levels and indexes take. */
final class Pages {
    static final Codec ZSTD = Codec.named("zstd", 3);
    static final int SLAB_BYTES = 64 << 10;
    static final int PAGE_BYTES = 1 << 20;

    private Pages() {}

    /** Parquet-MR declares exceptions for streams that here are only memory. */
    @FunctionalInterface
    interface InMemory<T> {
        T run() throws IOException;
    }

    @FunctionalInterface
    interface Written {
        void to(OutputStream out) throws IOException;
    }

    record Page(PageHeader header, ByteBuffer content) {}

    static <T> T unchecked(InMemory<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] bytes(Written content) {
        return unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            content.to(out);
            return out.toByteArray();
        });
    }

    static byte[] bytes(BytesInput encoded) {
        return bytes(encoded::writeAllTo);
    }

    /** Fills in the header's sizes and checksum. */
    static byte[] frame(PageHeader header, byte[] plain) {
        byte[] compressed = new byte[Codec.roomFor(plain.length)];
        int size = ZSTD.compress(plain, plain.length, compressed);
        CRC32 crc = new CRC32();
        crc.update(compressed, 0, size);
        header.setUncompressed_page_size(plain.length)
                .setCompressed_page_size(size)
                .setCrc((int) crc.getValue());
        return bytes(out -> {
            Util.writePageHeader(header, out);
            out.write(compressed, 0, size);
        });
    }

    static Page open(byte[] framed) {
        PageHeader header = unchecked(() -> Util.readPageHeader(new ByteArrayInputStream(framed)));
        byte[] plain = new byte[header.getUncompressed_page_size()];
        int size = header.getCompressed_page_size();
        ZSTD.expand(framed, framed.length - size, size, plain, plain.length);
        return new Page(header, ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN));
    }

    static byte[] runs(int bits, int count, IntUnaryOperator values) {
        return unchecked(() -> {
            try (RunLengthBitPackingHybridEncoder encoder =
                    new RunLengthBitPackingHybridEncoder(bits, SLAB_BYTES, PAGE_BYTES, new HeapByteBufferAllocator())) {
                for (int i = 0; i < count; i++) {
                    encoder.writeInt(values.applyAsInt(i));
                }
                return bytes(encoder.toBytes());
            }
        });
    }

    /** Reads from a heap buffer's position on, and leaves that as it is. */
    static int[] readRuns(ByteBuffer in, int bits, int count) {
        return unchecked(() -> {
            RunLengthBitPackingHybridDecoder decoder = new RunLengthBitPackingHybridDecoder(
                    bits, new ByteArrayInputStream(in.array(), in.arrayOffset() + in.position(), in.remaining()));
            int[] values = new int[count];
            for (int i = 0; i < count; i++) {
                values[i] = decoder.readInt();
            }
            return values;
        });
    }
}
