package dev.varve.formats.read;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A file that can be read from anywhere, by several threads at once. */
public interface Seekable {
    long size();

    /** Fills the buffer, unless the file ends first. */
    void read(long offset, ByteBuffer into);

    /** Fewer bytes if the file ends first. */
    default byte[] bytes(long offset, int length) {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.max(0, Math.min(length, size() - offset)));
        read(offset, bytes);
        return bytes.hasRemaining() ? Arrays.copyOf(bytes.array(), bytes.position()) : bytes.array();
    }

    /** From an offset to the file's end. It need not be closed. */
    default InputStream from(long offset) {
        InputStream unbuffered = new InputStream() {
            private long position = offset;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int at, int length) {
                ByteBuffer buffer = ByteBuffer.wrap(into, at, length).slice();
                Seekable.this.read(position, buffer);
                position += buffer.position();
                return buffer.position() == 0 && length > 0 ? -1 : buffer.position();
            }
        };
        return new BufferedInputStream(unbuffered);
    }
}
