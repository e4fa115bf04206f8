package dev.varve.jmh;

import dev.varve.formats.parquet.ParquetExport;
import dev.varve.formats.parquet.foreign.ParquetFile;
import dev.varve.formats.read.Seekable;
import dev.varve.vector.Vec;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Arrow batches to and from a Parquet file. The file is in memory, so the disk plays no part. */
public class ParquetBenchmark extends Subject {
    @Param("524288")
    public int rows;

    private final List<VectorSchemaRoot> batches = new ArrayList<>();
    private BufferAllocator allocator;
    private Seekable file;

    private record InMemory(byte[] content) implements Seekable {
        @Override
        public long size() {
            return content.length;
        }

        @Override
        public void read(long offset, ByteBuffer into) {
            int from = (int) Math.min(offset, content.length);
            into.put(content, from, Math.min(into.remaining(), content.length - from));
        }
    }

    @Setup
    public void prepare() {
        allocator = own(new RootAllocator());
        Ticks ticks = new Ticks(rows);
        for (int from = 0; from < rows; from += Vec.MAX_ROWS) {
            batches.add(own(ticks.batch(from, Math.min(rows, from + Vec.MAX_ROWS), allocator)));
        }
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        export(piece -> {
            byte[] bytes = new byte[piece.remaining()];
            piece.get(bytes);
            content.writeBytes(bytes);
        });
        file = new InMemory(content.toByteArray());
    }

    @Benchmark
    public void write(Blackhole sink) {
        export(sink::consume);
    }

    @Benchmark
    public void read(Blackhole sink) {
        int[] columns = IntStream.range(0, Ticks.COLUMNS.size()).toArray();
        int read = 0;
        try (ParquetFile parquet = new ParquetFile("trades", file, Vec.MAX_ROWS, allocator)) {
            for (var batch = parquet.next(columns); batch.isPresent(); batch = parquet.next(columns)) {
                sink.consume(batch.get());
                read += batch.get().get(0).getValueCount();
            }
        }
        require(read == rows, "every row is read");
    }

    private void export(Consumer<ByteBuffer> out) {
        try (ParquetExport export = new ParquetExport(Ticks.SCHEMA, out)) {
            batches.forEach(export::write);
            export.finish();
        }
    }
}
