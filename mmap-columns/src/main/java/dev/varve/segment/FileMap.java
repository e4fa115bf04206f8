package dev.varve.segment;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;

/** A file as a sequence of extents that cover it without gaps, each with its own CRC32C. */
record FileMap(String name, long[] ends, int[] checksums) {
    int count() {
        return ends.length;
    }

    long start(int extent) {
        return extent == 0 ? 0 : ends[extent - 1];
    }

    long length() {
        return start(count());
    }

    void encode(Encoder out) {
        out.text(name).int32(count());
        for (int extent = 0; extent < count(); extent++) {
            out.int64(ends[extent]).int32(checksums[extent]);
        }
    }

    static FileMap decode(Decoder in) {
        String name = in.text();
        long[] ends = new long[in.int32()];
        int[] checksums = new int[ends.length];
        for (int extent = 0; extent < ends.length; extent++) {
            ends[extent] = in.int64();
            checksums[extent] = in.int32();
        }
        return new FileMap(name, ends, checksums);
    }
}
