package dev.varve.packing;

import dev.varve.codec.Codec;
import dev.varve.vector.Vec;

/** A thread's arrays for packing and unpacking, which take {@link #MOST} values or bytes at a time. */
final class Scratch {
    static final int MOST = Vec.MAX_ROWS;

    /** Bit packing can need eight bytes a value, and raw bytes go in pieces of the same size. */
    static final int MOST_BYTES = MOST * Long.BYTES;

    private static final ThreadLocal<Scratch> OF_THREAD = ThreadLocal.withInitial(Scratch::new);

    final long[] values = new long[MOST];
    final long[] spare = new long[MOST];
    final byte[] plain = new byte[MOST_BYTES + 2 * Long.BYTES];
    final byte[] stored = new byte[Codec.roomFor(MOST_BYTES)];

    private Scratch() {}

    static Scratch ofThread() {
        return OF_THREAD.get();
    }
}
