package dev.varve.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Envelope;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.packing.PackedBlocks;
import dev.varve.segment.BloomFilter;
import dev.varve.segment.FileMap;
import dev.varve.segment.FileMap.Extent;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentMeta;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.Shape;
import dev.varve.segment.Summary;
import dev.varve.segment.Survey;
import dev.varve.type.Layout;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.format.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * Writes a segment as one Parquet file, front to back, holding a row group at a time. A block is a page in every column.
 * Varve's own parts lie between Parquet's, where other readers never look.
 *
 * <pre>
 * "PAR1" | row groups, each followed by its Bloom filters | page index | dictionaries | runs | metadata | footer
 * </pre>
 *
 * A column's extents are its segment dictionary, and then for each row group the dictionary page and the data pages.
 * Whichever is absent is empty.
 */
public final class ParquetSink implements SegmentSink {

    private final ParquetOutput file;
    private final SegmentId id;
    private final Shape shape;
    private final Survey survey;

    private final List<Output> outputs = new ArrayList<>();

    /** A column's extents so far, and its part of the row group being written. */
    private static final class Output {
        final Column column;
        final List<Extent> values = new ArrayList<>(List.of(Extent.EMPTY));
        final List<Extent> filters = new ArrayList<>(List.of(Extent.EMPTY));
        final List<ByteBuffer> groupFilters = new ArrayList<>();

        @Nullable
        ColumnPages group;

        Output(Column column) {
            this.column = column;
        }
    }

    public ParquetSink(Consumer<ByteBuffer> out, SegmentId id, Shape shape) {
        this.file = new ParquetOutput(out, shape.columns());
        this.id = id;
        this.shape = shape;
        this.survey = new Survey(shape);
        shape.columns().forEach(column -> outputs.add(new Output(column)));
    }

    @Override
    public Summary write(BlockStream content, Workers workers) {
        file.start();
        GroupSize size = GroupSize.of(shape.columns(), content);
        content.inSteps(
                new BlockStream.Limit(size.blockRows(), GroupSize.VARIABLE_BYTES),
                size.blocks(),
                outputs.size(),
                workers,
                (step, c) -> encode(content, step, outputs.get(c)),
                this::writeRowGroup);
        file.writePageIndex();
        outputs.forEach(output -> writeDictionary(content, output));
        FileMap runs = survey.runs()
                .map(index -> new FileMap("", List.of(Extent.EMPTY, file.append(index.entries()))))
                .orElse(null);
        List<SegmentMeta.StoredColumn> stored = outputs.stream()
                .map(o -> survey.stored(
                        o.column, new FileMap("", o.values), o.filters.size() > 1 ? new FileMap("", o.filters) : null))
                .toList();
        ByteBuffer sealed =
                survey.meta(id, Summary.PARQUET, size.blocks(), runs, stored).encode();
        Extent meta = file.append(sealed);
        file.writeFooter(List.of(
                new KeyValue("varve.format").setValue(Integer.toString(Envelope.FORMAT_VERSION)),
                new KeyValue("varve.segment").setValue(id.toString())));
        return survey.summary(Summary.PARQUET, sealed, file.size(), meta, file.checksum());
    }

    private void encode(BlockStream content, List<BlockStream.Recipe> step, Output output) {
        try (Arena arena = new Arena()) {
            List<Vec> blocks = new ArrayList<>();
            List<Stats> stats = new ArrayList<>();
            for (BlockStream.Recipe recipe : step) {
                VecBuilder builder = content.builder(output.column, arena);
                builder.reserve(recipe.rows());
                recipe.fill(output.column, builder);
                Vec block = builder.build();
                blocks.add(block);
                stats.add(survey.see(output.column, block));
                if (shape.indexed().contains(output.column)) {
                    output.groupFilters.add(BloomFilter.of(block));
                }
            }
            output.group = new ColumnPages(blocks, stats, arena);
        }
    }

    private void writeRowGroup() {
        for (Output output : outputs) {
            output.values.addAll(file.writeChunk(requireNonNull(output.group)));
            output.group = null;
        }
        file.endRowGroup(shape.sortedBy());
        for (Output output : outputs) {
            output.groupFilters.forEach(filter -> output.filters.add(file.append(filter)));
            output.groupFilters.clear();
        }
    }

    private void writeDictionary(BlockStream content, Output output) {
        if (output.column.type().layout() == Layout.CODED) {
            try (Arena arena = new Arena()) {
                Vec dictionary = content.builder(output.column, arena).build().dictionary();
                output.values.set(0, file.append(PackedBlocks.pack(dictionary, Pages.ZSTD, new Buffer(arena))));
            }
        }
    }
}
