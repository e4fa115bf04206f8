package dev.varve.disk;

import java.nio.ByteBuffer;

/** Writes a file from some offset on, joining small pieces into one system call and copying no large one. */
public final class Appender {
    private static final int STAGE_BYTES = 16 << 10;

    private final DiskFile file;
    private final ByteBuffer stage = ByteBuffer.allocate(STAGE_BYTES);
    private long flushed;

    public Appender(DiskFile file, long offset) {
        this.file = file;
        this.flushed = offset;
    }

    /** The bytes that round {@code length} up to a multiple of eight. */
    public static ByteBuffer padding(long length) {
        return ByteBuffer.allocate((int) (-length & 7));
    }

    public long position() {
        return flushed + stage.position();
    }

    /** Appends the remaining bytes, and leaves them unread. */
    public void append(ByteBuffer bytes) {
        if (bytes.remaining() > stage.remaining()) {
            flush();
        }
        if (bytes.remaining() > stage.remaining()) {
            file.write(flushed, bytes.duplicate());
            flushed += bytes.remaining();
        } else {
            stage.put(bytes.duplicate());
        }
    }

    public void flush() {
        int length = stage.position();
        if (length > 0) {
            file.write(flushed, stage.flip());
            flushed += length;
            stage.clear();
        }
    }

    /** Forgets what is not yet written, and goes on from {@code offset}. */
    public void restartAt(long offset) {
        stage.clear();
        flushed = offset;
    }
}
