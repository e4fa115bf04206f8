package dev.varve.log;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.ReadableFile;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records that a log file held when it was opened; another process may be appending to it.
 *
 * <p>A record that fails its checksum ends the log, as a torn tail, unless a later frame says that it had been synced.
 * Then it is damage.
 */
public final class LogReader implements AutoCloseable {
    private static final int READ_AHEAD = 256 << 10;

    private final Object name;
    private final ReadableFile file;
    private final int readAhead;
    private final Arena arena = new Arena();
    private final Buffer buffer = new Buffer(arena);
    private long size;
    private ByteBuffer window = Buffer.EMPTY;
    private long windowStart;
    private long salt;
    private long offset = LogHeader.BYTES;
    private long vouched;
    private boolean sealed;
    private boolean ended;

    /** Takes over the file. */
    public LogReader(Object name, ReadableFile file, int readAhead) {
        this.name = name;
        this.file = file;
        this.readAhead = readAhead;
    }

    public Object name() {
        return name;
    }

    /** Empty if there is no such file. */
    public static Optional<LogReader> open(Disk disk, Path path) {
        return disk.read(path).map(file -> new LogReader(path, file, READ_AHEAD));
    }

    /** To be called first. Empty if the file's making was cut short: it has nothing but a part of a header. */
    public Optional<LogHeader> header(Envelope envelope) {
        size = file.size();
        ByteBuffer bytes = read(0, LogHeader.BYTES);
        if (size <= LogHeader.BYTES && !envelope.isIntact(bytes)) {
            return Optional.empty();
        }
        LogHeader header = LogHeader.decode(envelope.open(name, bytes));
        salt = header.salt();
        return Optional.of(header);
    }

    /** Goes to where an earlier reader of the same file stopped. */
    public void skipTo(LogEnd earlier) {
        offset = earlier.offset();
        vouched = earlier.vouched();
        sealed = earlier.sealed();
    }

    public LogEnd end() {
        return new LogEnd(offset, vouched, sealed);
    }

    /** The end of the last whole record. */
    public long offset() {
        return offset;
    }

    /** Whether the log goes on in another file. */
    public boolean ended() {
        return ended;
    }

    /** The next payload, off-heap and valid until the next call, or null after the last. */
    public @Nullable ByteBuffer next() {
        while (!ended && offset < size) {
            Frame frame = wholeRecordAt(offset);
            if (frame == null) {
                if (!laterFrameVouchesFor(offset)) {
                    return null;
                }
                // A writer may have cut off the torn record that was read, and written a good one in its place.
                window = Buffer.EMPTY;
                size = file.size();
                frame = wholeRecordAt(offset);
            }
            if (frame == null) {
                throw Fault.corrupt(
                        name, "the record at byte " + offset + " was synced, and does not match its checksum");
            }
            ByteBuffer payload = read(offset + Frame.BYTES, frame.length());
            offset += Frame.BYTES + (long) frame.length();
            vouched = frame.synced();
            sealed = frame.kind() != Frame.DATA;
            ended = frame.kind() == Frame.END;
            if (frame.kind() == Frame.DATA) {
                return payload;
            }
        }
        return null;
    }

    @Override
    public void close() {
        arena.close();
        file.close();
    }

    private @Nullable Frame frameAt(long at) {
        ByteBuffer bytes = read(at, Frame.BYTES);
        return bytes.limit() < Frame.BYTES ? null : Frame.decode(bytes, salt, at);
    }

    private @Nullable Frame wholeRecordAt(long at) {
        Frame frame = frameAt(at);
        if (frame == null || frame.length() > size - at - Frame.BYTES) {
            return null;
        }
        return Envelope.checksum(read(at + Frame.BYTES, frame.length())) == frame.payloadChecksum() ? frame : null;
    }

    private boolean laterFrameVouchesFor(long record) {
        for (long at = record; at + Frame.BYTES <= size; ) {
            Frame frame = frameAt(at);
            if (frame != null && frame.synced() > record) {
                return true;
            }
            at += frame == null ? Frame.ALIGNMENT : Frame.BYTES + (long) frame.length();
        }
        return false;
    }

    /** Fewer bytes than asked for if the file ends first. */
    private ByteBuffer read(long at, int length) {
        if (at < windowStart || at + length > windowStart + window.limit()) {
            int wanted = (int) Math.min(Math.max(length, readAhead), size - at);
            ByteBuffer into = Buffer.slice(buffer.reserve(wanted), 0, wanted);
            file.read(at, into);
            window = into.flip();
            windowStart = at;
        }
        int from = (int) (at - windowStart);
        return Buffer.slice(window, from, Math.min(length, window.limit() - from));
    }
}
