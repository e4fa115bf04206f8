package dev.varve.formats.parquet.foreign;

import dev.varve.formats.parquet.encoding.Damage;
import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Reads Parquet's metadata, with no string or list longer than a given limit. */
final class Thrift {
    private Thrift() {}

    static <T extends TBase<?, ?>> T read(T into, InputStream in, long limit, String what) {
        try {
            into.read(new TCompactProtocol(new TIOStreamTransport(in), limit, limit));
            return into;
        } catch (TException | StackOverflowError e) {
            throw new Damage(what + " cannot be decoded");
        }
    }
}
