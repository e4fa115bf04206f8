package dev.varve.formats.parquet.encoding;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads the mix of repeated and bit-packed runs in which levels, dictionary indexes and booleans are written. */
public final class RunReader {
    private final ByteBuffer in;
    private final int width;
    private long left;
    private int repeated;

    /** Negative within a run of one value. */
    private long nextBit;

    public RunReader(ByteBuffer in, int width) {
        Damage.unless(width >= 0 && width <= Integer.SIZE, "a page's values are wider than 32 bits");
        this.in = in;
        this.width = width;
    }

    public int next() {
        while (left == 0) {
            startRun();
        }
        left--;
        if (nextBit < 0) {
            return repeated;
        }
        nextBit += width;
        return (int) Packed.bits(in, nextBit - width, width);
    }

    /** Puts the next values at the start of an array. */
    public void next(long[] out, int count) {
        for (int at = 0, some; at < count; at += some) {
            while (left == 0) {
                startRun();
            }
            some = (int) Math.min(left, count - at);
            left -= some;
            if (nextBit < 0) {
                Arrays.fill(out, at, at + some, repeated);
            } else {
                Packed.unpack(in, nextBit, width, out, at, some);
                nextBit += (long) some * width;
            }
        }
    }

    /** Passes over up to {@code most} repeats of the value last read, if its run has any, and returns their number. */
    public int skipRepeats(int most) {
        int some = nextBit < 0 ? (int) Math.min(left, most) : 0;
        left -= some;
        return some;
    }

    private void startRun() {
        long header = Packed.varint(in);
        long count = (header >>> 1) & 0xffffffffL;
        long first = (long) in.position() * Byte.SIZE;
        if ((header & 1) == 0) {
            left = count;
            nextBit = -1;
            repeated = (int) Packed.bits(in, first, width);
            in.position(in.position() + (width + 7) / Byte.SIZE);
        } else {
            left = count * Byte.SIZE;
            nextBit = first;
            // Some writers leave out the padding of the last run.
            in.position((int) Math.min(in.limit(), in.position() + count * width));
        }
    }
}
