package dev.varve.segment;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import java.util.List;

/** Some extents of a file, each with its own CRC32C. Those of a local file cover it in order, without gaps. */
public record FileMap(String name, List<Extent> extents) {
    public record Extent(long start, int length, int checksum) {
        public static final Extent EMPTY = new Extent(0, 0, 0);

        public long end() {
            return start + length;
        }

        public void encode(Encoder out) {
            out.int64(start).int32(length).int32(checksum);
        }

        public static Extent decode(Decoder in) {
            return new Extent(in.int64(), in.int32(), in.int32());
        }
    }

    long length() {
        return extents.get(extents.size() - 1).end();
    }

    void encode(Encoder out) {
        out.text(name).list(extents, extent -> extent.encode(out));
    }

    static FileMap decode(Decoder in) {
        return new FileMap(in.text(), in.list(() -> Extent.decode(in)));
    }
}
