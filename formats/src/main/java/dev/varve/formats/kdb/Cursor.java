package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A position in a file or in some bytes. Nothing is allocated for a length until the bytes are known to be there. */
final class Cursor {
    /** The longest symbol, list item or value of a mixed column. */
    static final int MOST_VALUE_BYTES = 64 << 20;

    /** The bytes ended before what was being read did. */
    static final class CutShort extends Fault {
        private static final long serialVersionUID = 1;

        private CutShort(String message) {
            super(Kind.INPUT, message);
        }
    }

    private final Object name;
    private final @Nullable Pages pages;
    private final long size;
    private byte[] page;
    private long pageStart;
    private long position;

    Cursor(Disk disk, Path file) {
        this.name = file;
        this.pages = Pages.open(disk, file);
        this.size = pages.size();
        this.page = new byte[0];
    }

    Cursor(Object name, byte[] bytes) {
        this.name = name;
        this.pages = null;
        this.size = bytes.length;
        this.page = bytes;
    }

    Object name() {
        return name;
    }

    long position() {
        return position;
    }

    long remaining() {
        return size - position;
    }

    Cursor seek(long offset) {
        if (offset < 0 || offset > size) {
            throw cutShort();
        }
        position = offset;
        return this;
    }

    /** Fails unless there is room for some values. */
    Cursor require(long count, int width) {
        if (count < 0) {
            throw damage("a count is negative");
        }
        if (count > remaining() / width) {
            throw cutShort();
        }
        return this;
    }

    int int8() {
        int at = inPage();
        position++;
        return page[at];
    }

    int uint8() {
        return int8() & 0xFF;
    }

    int int32() {
        return (int) integer(Integer.BYTES);
    }

    long int64() {
        return integer(Long.BYTES);
    }

    /** A signed little-endian number of some bytes. */
    long integer(int width) {
        long value = 0;
        int at = inPage();
        if (at + width <= page.length) {
            for (int i = 0; i < width; i++) {
                value |= (page[at + i] & 0xFFL) << (Byte.SIZE * i);
            }
            position += width;
        } else {
            for (int i = 0; i < width; i++) {
                value |= (long) uint8() << (Byte.SIZE * i);
            }
        }
        int unused = Long.SIZE - Byte.SIZE * width;
        return (value << unused) >> unused;
    }

    byte[] bytes(long length) {
        require(length, 1).requireValueSize(length);
        byte[] bytes = new byte[(int) length];
        for (int done = 0, some; done < length; done += some, position += some) {
            int at = inPage();
            some = Math.min(bytes.length - done, page.length - at);
            System.arraycopy(page, at, bytes, done, some);
        }
        return bytes;
    }

    /** The bytes before the next zero, which is passed too. */
    byte[] symbol() {
        long start = position;
        while (int8() != 0) {
            requireValueSize(position - start);
        }
        long end = position;
        byte[] bytes = seek(start).bytes(end - start - 1);
        position = end;
        return bytes;
    }

    void requireValueSize(long length) {
        if (length > MOST_VALUE_BYTES) {
            throw Fault.input(name + ", byte " + position + ": a value has more than 64 MiB, which is the limit");
        }
    }

    Fault damage(String what) {
        return Fault.input(name + " is damaged at byte " + position + ": " + what);
    }

    private int inPage() {
        if (position < pageStart || position >= pageStart + page.length) {
            if (pages == null || position >= size) {
                throw cutShort();
            }
            page = pages.page(position / pages.pageBytes());
            pageStart = position - position % pages.pageBytes();
        }
        return (int) (position - pageStart);
    }

    private CutShort cutShort() {
        return new CutShort(name + " is damaged: it ends at byte " + size + ", before its contents do");
    }
}
