package dev.varve.segment;

import dev.varve.disk.Encoder;
import java.util.UUID;

/** Names a segment among all databases. Each of its files carries this, so none can stand in for another. */
public record SegmentId(UUID database, long number) {
    void encode(Encoder out) {
        out.uuid(database).int64(number);
    }

    @Override
    public String toString() {
        return database + "/" + number;
    }
}
