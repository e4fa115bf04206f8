package dev.varve.formats.parquet.foreign;

import java.nio.ByteBuffer;

/** Reads the mix of repeated and bit-packed runs in which levels, dictionary indexes and booleans are written. */
final class RunReader {
    private final ByteBuffer in;
    private final int width;
    private long left;
    private int repeated;

    /** Negative within a run of one value. */
    private long nextBit;

    RunReader(ByteBuffer in, int width) {
        Damage.unless(width >= 0 && width <= Integer.SIZE, "a page's values are wider than 32 bits");
        this.in = in;
        this.width = width;
    }

    int next() {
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
