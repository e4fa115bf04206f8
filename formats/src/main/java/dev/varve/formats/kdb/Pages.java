package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A file's plain bytes, a page at a time. It holds no file descriptor, so a table may have any number of columns. */
interface Pages {
    int PLAIN_PAGE_BYTES = 128 << 10;

    long size();

    int pageBytes();

    /** Every page but the last is whole. */
    byte[] page(long number);

    static Pages open(Disk disk, Path file) {
        long size = disk.size(file).orElseThrow(() -> Fault.input(file + " is missing"));
        String magic = new String(read(disk, file, 0, (int) Math.min(size, Long.BYTES)), StandardCharsets.ISO_8859_1);
        if (magic.equals("kxzippEd")) {
            throw Fault.input(file + " is encrypted; have kdb+ write it again without encryption");
        }
        return magic.equals("kxzipped") ? new Zipped(disk, file, size) : new Plain(disk, file, size);
    }

    static byte[] read(Disk disk, Path file, long offset, int length) {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        try (DiskFile in = disk.read(file).orElseThrow(() -> Fault.input(file + " is missing"))) {
            in.read(offset, bytes);
        }
        if (bytes.hasRemaining()) {
            throw Fault.input(file + " has become shorter while it was being read");
        }
        return bytes.array();
    }

    record Plain(Disk disk, Path file, long size) implements Pages {
        @Override
        public int pageBytes() {
            return PLAIN_PAGE_BYTES;
        }

        @Override
        public byte[] page(long number) {
            long offset = number * PLAIN_PAGE_BYTES;
            return read(disk, file, offset, (int) Math.min(PLAIN_PAGE_BYTES, size - offset));
        }
    }
}
