package dev.varve.formats.parquet;

import dev.varve.codec.Codec;
import dev.varve.formats.text.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;

/** A page's frame: its header, checksum and zstd compression. */
final class Pages {
    static final Codec ZSTD = Codec.named("zstd", 3);

    /** For numbers that seldom repeat, in which a longer search finds nothing. */
    static final Codec QUICK_ZSTD = Codec.named("zstd", 1);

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

    /** Frames one page after another in the same memory. */
    static final class Framer {
        private final Codec codec;
        private byte[] compressed = {};

        Framer(Codec codec) {
            this.codec = codec;
        }

        /** Fills in the header's sizes and checksum. */
        byte[] frame(PageHeader header, Bytes plain) {
            if (compressed.length < Codec.roomFor(plain.size())) {
                compressed = new byte[Codec.roomFor(plain.size())];
            }
            int size = codec.compress(plain.array(), plain.size(), compressed);
            CRC32 crc = new CRC32();
            crc.update(compressed, 0, size);
            header.setUncompressed_page_size(plain.size())
                    .setCompressed_page_size(size)
                    .setCrc((int) crc.getValue());
            byte[] head = bytes(out -> Util.writePageHeader(header, out));
            byte[] framed = Arrays.copyOf(head, head.length + size);
            System.arraycopy(compressed, 0, framed, head.length, size);
            return framed;
        }
    }

    static Page open(byte[] framed) {
        PageHeader header = unchecked(() -> Util.readPageHeader(new ByteArrayInputStream(framed)));
        byte[] plain = new byte[header.getUncompressed_page_size()];
        int size = header.getCompressed_page_size();
        ZSTD.expand(framed, framed.length - size, size, plain, plain.length);
        return new Page(header, ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN));
    }
}
