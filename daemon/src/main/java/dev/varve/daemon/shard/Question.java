package dev.varve.daemon.shard;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.fault.Fault;
import dev.varve.request.RequestCodec;
import dev.varve.scan.Ranges;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * What a gateway asks of one daemon.
 *
 * @param database the one that is expected there, since an address may pass to another daemon
 * @param unfinished whether {@code getData} is to give a part of a split query, and not an answer of its own
 * @param times the only ones to read of a partitioned table, in nanoseconds since 1970
 */
public record Question(
        UUID database, String api, Map<?, ?> arguments, boolean unfinished, Ranges times, Duration timeout) {
    /** Rises with any change to a question, a greeting or the frames of a reply. */
    public static final int PROTOCOL = 1;

    public byte[] encode() {
        Encoder out = new Encoder().int32(PROTOCOL).uuid(database).text(api);
        RequestCodec.encode(arguments, out);
        out.flag(unfinished)
                .list(
                        IntStream.range(0, times.count()).boxed().toList(),
                        range -> out.int64(times.low(range)).int64(times.high(range)))
                .int64(Math.max(1, timeout.toMillis()));
        return Encoder.toArray(out.bytes());
    }

    public static Question decode(byte[] bytes) {
        try {
            Decoder in = new Decoder("the body", ByteBuffer.wrap(bytes));
            if (in.int32() != PROTOCOL) {
                throw new IllegalArgumentException("another protocol");
            }
            UUID database = in.uuid();
            String api = in.text();
            Map<?, ?> arguments = (Map<?, ?>) requireNonNull(RequestCodec.decode(in));
            boolean unfinished = in.flag();
            Ranges.Builder times = new Ranges.Builder();
            List<Ranges.Builder> unused = in.list(() -> times.add(in.int64(), in.int64()));
            return new Question(database, api, arguments, unfinished, times.build(), Duration.ofMillis(in.int64()));
        } catch (RuntimeException e) {
            throw new Fault(Fault.Kind.REQUEST, "the body is not a question from a gateway of this version", e);
        }
    }
}
