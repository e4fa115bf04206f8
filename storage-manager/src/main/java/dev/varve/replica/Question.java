package dev.varve.replica;

import dev.varve.catalog.Place;
import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;

/**
 * What a replica asks of its primary. Each is answered with a stream of {@link Frames}.
 *
 * <pre>
 * question = envelope("VarveRep", follower: uuid | ...)
 *   1 | version: int64                                        a frame with any later version
 *   2 | store: uuid | path                                    for each file, a frame with its name and length, and then its bytes
 *   3 | epoch: int64 | last change: int64 | position: int64   a frame with the last position; for each entry after the one
 *                                                             given, a frame that says if it starts a file, and one with it
 * </pre>
 */
sealed interface Question {
    UUID follower();

    /** Any version after that which the replica has. */
    record ForCatalog(UUID follower, long version) implements Question {}

    /** Of the version that was last given. */
    record ForSegment(UUID follower, Place place) implements Question {}

    /** {@code epoch} and {@code lastChange} are those of the version that the replica has. */
    record ForJournal(UUID follower, long epoch, long lastChange, long position) implements Question {}

    default byte[] encode() {
        return Encoder.toArray(Envelope.REPLICA.seal(out -> {
            out.uuid(follower());
            if (this instanceof ForCatalog catalog) {
                out.int8(1).int64(catalog.version());
            } else if (this instanceof ForSegment segment) {
                out.int8(2).uuid(segment.place().store()).text(segment.place().path());
            } else if (this instanceof ForJournal journal) {
                out.int8(3).int64(journal.epoch()).int64(journal.lastChange()).int64(journal.position());
            }
        }));
    }

    static Question decode(byte[] bytes) {
        try {
            Decoder in =
                    Envelope.REPLICA.open("the question", ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
            UUID follower = in.uuid();
            return switch (in.int8()) {
                case 1 -> new ForCatalog(follower, in.int64());
                case 2 -> new ForSegment(follower, new Place(in.uuid(), in.text()));
                case 3 -> new ForJournal(follower, in.int64(), in.int64(), in.int64());
                default -> throw Fault.request("the question is of an unknown kind");
            };
        } catch (Fault fault) {
            throw new Fault(Fault.Kind.REQUEST, String.valueOf(fault.getMessage()), fault);
        }
    }
}
