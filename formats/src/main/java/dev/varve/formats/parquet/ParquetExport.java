package dev.varve.formats.parquet;

import dev.varve.arrow.ColumnImport;
import dev.varve.arrow.Conversions;
import dev.varve.formats.read.Batch;
import dev.varve.memory.Arena;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Writes batches as one Parquet file, in the types and encodings of the object tier. One row group is encoded while the
 * next is gathered.
 */
public final class ParquetExport implements AutoCloseable {
    private static final long GROUP_BYTES = 32 << 20;
    private static final int STEP_ROWS = 4096;

    private final List<Column> columns = new ArrayList<>();
    private final ParquetOutput file;
    private Arena arena = new Arena();
    private MemoryTable group;
    private CompletableFuture<List<ColumnPages>> encoding = CompletableFuture.completedFuture(List.of());

    /** The fields were made by {@link ArrowTypes#field}. */
    public ParquetExport(Schema schema, Consumer<ByteBuffer> out) {
        schema.getFields()
                .forEach(field -> columns.add(new Column(
                        columns.size(),
                        field.getName(),
                        ArrowTypes.typeOf(field).orElseThrow())));
        group = new MemoryTable(columns, null, arena);
        file = new ParquetOutput(out, columns);
        file.start();
    }

    public void write(VectorSchemaRoot batch) {
        try (Arena scratch = new Arena()) {
            List<List<Vec>> vecs = Workers.ALL_CORES.map(
                    columns,
                    column -> ColumnImport.read(
                            batch.getVector(column.id()), column, Batch.NO_DICTIONARIES, Conversions.NONE, scratch));
            for (int block = 0; block < vecs.get(0).size(); block++) {
                int index = block;
                add(vecs.stream().map(blocks -> blocks.get(index)).toArray(Vec[]::new));
            }
        }
    }

    public void finish() {
        endRowGroup();
        writeEncoded();
        file.writePageIndex();
        file.writeFooter(List.of());
    }

    @Override
    public void close() {
        encoding.handle((pages, failure) -> true).join();
        arena.close();
    }

    private void add(Vec[] block) {
        for (int from = 0; from < block[0].rows(); from += STEP_ROWS) {
            group.append(block, from, Math.min(block[0].rows(), from + STEP_ROWS));
            if (group.contentBytes() >= GROUP_BYTES || arena.bytes() >= 4 * GROUP_BYTES) {
                endRowGroup();
            }
        }
    }

    private void endRowGroup() {
        writeEncoded();
        MemoryRows rows = group.view();
        Arena full = arena;
        arena = new Arena();
        group = new MemoryTable(columns, null, arena);
        encoding = Workers.supplyInBackground(() -> {
            try (full) {
                return rows.rowCount() == 0
                        ? List.of()
                        : Workers.ALL_CORES.map(columns, column -> encode(rows, column));
            }
        });
    }

    private void writeEncoded() {
        Workers.await(encoding);
        if (!encoding.join().isEmpty()) {
            encoding.join().forEach(file::writeChunk);
            file.endRowGroup(List.of());
        }
    }

    private static ColumnPages encode(MemoryRows rows, Column column) {
        try (Arena scratch = new Arena()) {
            List<Vec> blocks = IntStream.range(0, rows.blockCount())
                    .mapToObj(block -> rows.block(column, block))
                    .toList();
            return new ColumnPages(
                    blocks, blocks.stream().map(ParquetExport::stats).toList(), scratch);
        }
    }

    /** This dictionary is not sorted, so the codes of the least and the greatest text must be searched for. */
    private static Stats stats(Vec block) {
        if (!block.isCoded()) {
            return Stats.of(block);
        }
        long[] raw = new long[block.rows()];
        BitSet used = new BitSet();
        for (int i = PageValues.present(block, raw) - 1; i >= 0; i--) {
            if (!used.get((int) raw[i])) {
                used.set((int) raw[i]);
            }
        }
        List<Integer> codes = used.stream().boxed().toList();
        Comparator<Integer> byText = (a, b) -> block.dictionary().compare(a, block.dictionary(), b);
        return codes.isEmpty()
                ? Stats.allNull(block.rows())
                : new Stats(block.nullCount(), Collections.min(codes, byText), Collections.max(codes, byText));
    }
}
