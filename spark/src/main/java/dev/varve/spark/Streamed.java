package dev.varve.spark;

import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Rows;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Rows of the stream tier on the driver's heap, each block as a journal's entry. They are broadcast when first wanted.
 */
final class Streamed implements Supplier<Slice.Origin> {
    private final byte[][] entries;
    private Slice.@Nullable Origin sent;

    Streamed(Table table, Source source) {
        try (Source.Opened opened = source.open()) {
            entries = IntStream.range(0, opened.rows().blockCount())
                    .mapToObj(block -> entry(table, opened.rows(), block))
                    .toArray(byte[][]::new);
        }
    }

    @Override
    public synchronized Slice.Origin get() {
        if (sent == null) {
            sent = new Slice.Entries(JavaSparkContext.fromSparkContext(SparkContext.getOrCreate())
                    .broadcast(entries));
        }
        return sent;
    }

    private static byte[] entry(Table table, Rows rows, int block) {
        try (Arena arena = new Arena()) {
            Entry.Part part =
                    new Entry.Part(table.id(), table.name(), MemoryRows.copyOf(rows, table.columns(), block, arena));
            List<ByteBuffer> pieces =
                    Entry.payload(0, Instant.EPOCH, Entry.body(Entry.Kind.ROWS, Map.of(), List.of(part)));
            ByteBuffer whole = ByteBuffer.allocate(
                    pieces.stream().mapToInt(ByteBuffer::remaining).sum());
            pieces.forEach(whole::put);
            return whole.array();
        }
    }
}
