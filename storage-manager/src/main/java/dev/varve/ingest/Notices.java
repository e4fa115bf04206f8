package dev.varve.ingest;

import dev.varve.change.Delta;
import dev.varve.change.Notice;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the notice of an append. */
final class Notices {
    private Notices() {}

    /**
     * It has a copy of the journal's entry, which takes no more than moving its bytes, and is read by each follower for
     * itself.
     *
     * @param acknowledge waits until the change is durable and visible
     */
    static Notice ofRows(List<TableBatch> batches, List<ByteBuffer> body, Runnable acknowledge) {
        List<Table> tables = batches.stream().map(TableBatch::table).toList();
        List<ByteBuffer> pieces = Entry.payload(0, Instant.EPOCH, body);
        Arena arena = new Arena();
        ByteBuffer payload =
                arena.allocate(pieces.stream().mapToLong(ByteBuffer::limit).sum());
        int end = 0;
        for (ByteBuffer piece : pieces) {
            payload.put(end, piece, 0, piece.limit());
            end += piece.limit();
        }
        return new Notice(arena, arena.bytes(), () -> {
            acknowledge.run();
            List<Entry.Part> parts = Entry.decode("a change", payload).parts();
            return IntStream.range(0, parts.size())
                    .mapToObj(part ->
                            Delta.arrived(tables.get(part), parts.get(part).rows()))
                    .toList();
        });
    }
}
