package dev.varve.formats.kdb;

import dev.varve.codec.Codec;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;

/**
 * A compressed file. Each block names its own algorithm, since one that did not shrink is stored as it is.
 *
 * <pre>
 * "kxzipped" | blocks | 8 bytes | plain length: int64 | end of the blocks: int64 | block size: int64
 *            | for each block: stored length: int32, algorithm: int32 | the number of blocks: int64
 * </pre>
 */
final class Zipped implements Pages {
    private static final int FIXED_FOOTER_BYTES = 40;
    private static final int MOST_BLOCK_BYTES = 1 << 20;
    private static final int MOST_BLOCKS = 1 << 26;

    /** A qipc block is a whole compressed message. */
    private static final int QIPC_HEADER_BYTES = 12;

    private static final List<String> CODECS = List.of("none", "qipc", "gzip", "snappy", "lz4", "zstd");

    private final Disk disk;
    private final Path file;
    private final long size;
    private final int blockBytes;
    private final long[] starts;
    private final byte[] algorithms;

    Zipped(Disk disk, Path file, long stored) {
        this.disk = disk;
        this.file = file;
        long blocks = read(stored - Long.BYTES, Long.BYTES).getLong();
        require(blocks >= 0 && blocks <= MOST_BLOCKS && Long.BYTES * (blocks + 1) + FIXED_FOOTER_BYTES <= stored);
        int footerBytes = FIXED_FOOTER_BYTES + Long.BYTES * (int) blocks;
        ByteBuffer footer = read(stored - footerBytes, footerBytes).position(Long.BYTES);
        size = footer.getLong();
        long end = footer.getLong();
        long block = footer.getLong();
        require(block > 0
                && block <= MOST_BLOCK_BYTES
                && size >= 0
                && size <= blocks * block
                && size >= (blocks - 1) * block);
        blockBytes = (int) block;
        starts = new long[(int) blocks + 1];
        algorithms = new byte[(int) blocks];
        starts[0] = Long.BYTES;
        for (int b = 0; b < blocks; b++) {
            int length = footer.getInt();
            int algorithm = footer.getInt();
            require(length >= 0 && length <= 2 * MOST_BLOCK_BYTES && algorithm >= 0 && algorithm < CODECS.size());
            starts[b + 1] = starts[b] + length;
            algorithms[b] = (byte) algorithm;
        }
        require(starts[(int) blocks] == end && end <= stored - footerBytes);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int pageBytes() {
        return blockBytes;
    }

    @Override
    public byte[] page(long number) {
        int block = (int) number;
        byte[] stored = Pages.read(disk, file, starts[block], (int) (starts[block + 1] - starts[block]));
        byte[] plain = new byte[(int) Math.min(blockBytes, size - number * blockBytes)];
        String codec = CODECS.get(algorithms[block]);
        int header = codec.equals("qipc") ? QIPC_HEADER_BYTES : 0;
        require(codec.equals("none") ? stored.length == plain.length : stored.length > header);
        if (codec.equals("none")) {
            return stored;
        }
        try {
            Codec.named(codec, 0).expand(stored, header, stored.length - header, plain, plain.length);
        } catch (IllegalArgumentException e) {
            throw new Fault(
                    Fault.Kind.INPUT,
                    file + " is damaged: the " + codec + " block at byte " + starts[block] + " cannot be expanded",
                    e);
        }
        return plain;
    }

    private ByteBuffer read(long offset, int length) {
        return ByteBuffer.wrap(Pages.read(disk, file, offset, length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void require(boolean valid) {
        if (!valid) {
            throw Fault.input(file + " is damaged: the list of its compressed blocks is wrong, or it is cut short");
        }
    }
}
