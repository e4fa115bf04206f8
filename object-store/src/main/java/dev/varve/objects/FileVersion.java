package dev.varve.objects;

import dev.varve.disk.DiskFile;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** A file's version: its size and two independent checksums, so that it needs no second file kept in step. */
final class FileVersion {
    private static final int STEP_BYTES = 256 << 10;

    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();
    private long size;

    private FileVersion() {}

    static String of(byte[] bytes) {
        FileVersion version = new FileVersion();
        version.add(bytes, bytes.length);
        return version.text();
    }

    static String of(DiskFile file) {
        FileVersion version = new FileVersion();
        ByteBuffer step = ByteBuffer.allocate(STEP_BYTES);
        do {
            file.read(version.size, step.clear());
            version.add(step.array(), step.position());
        } while (!step.hasRemaining());
        return version.text();
    }

    private void add(byte[] bytes, int length) {
        first.update(bytes, 0, length);
        second.update(bytes, 0, length);
        size += length;
    }

    private String text() {
        return size + "-" + HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
    }
}
