package dev.varve.archive;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.request.RequestCodec;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * What a load or a delete was asked to do.
 *
 * <pre>
 * intent = table | 1 | overwrites: flag | id, or empty
 *        | table | 2 | the arguments of a query, as {@link RequestCodec} encodes them
 * </pre>
 */
public sealed interface Intent {
    String table();

    record Loading(String table, boolean overwrites, String id) implements Intent {}

    record Deleting(String table, Map<?, ?> arguments) implements Intent {}

    default ByteBuffer encode() {
        Encoder out = new Encoder().text(table());
        if (this instanceof Loading load) {
            out.int8(1).flag(load.overwrites()).text(load.id());
        } else {
            RequestCodec.encode(((Deleting) this).arguments(), out.int8(2));
        }
        return out.bytes();
    }

    static Intent decode(Decoder in) {
        String table = in.text();
        return in.int8() == 1
                ? new Loading(table, in.flag(), in.text())
                : new Deleting(table, (Map<?, ?>) requireNonNull(RequestCodec.decode(in)));
    }
}
