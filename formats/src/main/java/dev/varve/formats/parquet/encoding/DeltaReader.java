package dev.varve.formats.parquet.encoding;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads integers that are written as bit-packed differences, in blocks that are cut into miniblocks. */
public final class DeltaReader {
    private final ByteBuffer in;
    private final int miniblocks;
    private final int perMiniblock;
    private long left;
    private long value;
    private boolean started;
    private long leastDelta;
    private int widthsAt;
    private int miniblock;
    private int width;
    private int leftInMiniblock;
    private long nextBit;

    public DeltaReader(ByteBuffer in) {
        this.in = in;
        int perBlock = Math.toIntExact(Packed.varint(in));
        miniblocks = Math.toIntExact(Packed.varint(in));
        Damage.unless(
                miniblocks > 0 && perBlock > 0 && perBlock % (Byte.SIZE * (long) miniblocks) == 0,
                "a page's blocks have no whole size");
        perMiniblock = perBlock / miniblocks;
        left = Packed.varint(in);
        value = Packed.zigzag(in);
        miniblock = miniblocks;
    }

    /** What follows the integers at a buffer's position, which is left as it is. */
    public static ByteBuffer after(ByteBuffer in) {
        ByteBuffer rest = in.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        DeltaReader reader = new DeltaReader(rest);
        for (long left = reader.left - 1; left > 0; left -= reader.perMiniblock) {
            reader.startMiniblock();
        }
        return rest;
    }

    /** Only the low bits of a 32-bit value count. */
    public long next() {
        Damage.unless(left-- > 0, "a page has too few values");
        if (started) {
            if (leftInMiniblock-- == 0) {
                startMiniblock();
            }
            value += leastDelta + Packed.bits(in, nextBit, width);
            nextBit += width;
        }
        started = true;
        return value;
    }

    /** Puts the next values at the start of an array. */
    public void next(long[] out, int count) {
        for (int at = 0; at < count; ) {
            out[at++] = next();
            int some = (int) Math.min(left, Math.min(leftInMiniblock, count - at));
            Packed.unpack(in, nextBit, width, out, at, some);
            long sum = value;
            for (int end = at + some; at < end; at++) {
                sum += leastDelta + out[at];
                out[at] = sum;
            }
            value = sum;
            nextBit += (long) some * width;
            leftInMiniblock -= some;
            left -= some;
        }
    }

    private void startMiniblock() {
        if (miniblock == miniblocks) {
            leastDelta = Packed.zigzag(in);
            widthsAt = in.position();
            in.position(widthsAt + miniblocks);
            miniblock = 0;
        }
        width = in.get(widthsAt + miniblock++);
        Damage.unless(width >= 0 && width <= Long.SIZE, "a page's values are wider than 64 bits");
        nextBit = (long) in.position() * Byte.SIZE;
        in.position((int) Math.min(in.limit(), in.position() + (long) perMiniblock / Byte.SIZE * width));
        leftInMiniblock = perMiniblock - 1;
    }
}
