package dev.varve.segment;

import static java.util.Objects.requireNonNull;

import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Runs;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns what a segment's metadata says of its rows, as its blocks go by. Each column may have its own thread. */
public final class Survey {
    private final Shape shape;
    private final RunFinder runFinder = new RunFinder();
    private final Descents descents = new Descents();
    private final Map<Column, List<Stats>> stats = new HashMap<>();
    private final List<Integer> blockStarts = new ArrayList<>(List.of(0));
    private final @Nullable Column lead;

    public Survey(Shape shape) {
        this.shape = shape;
        this.lead = shape.sortedBy().stream()
                .limit(1)
                .filter(first -> !first.equals(shape.time())
                        && (first.type().isWord() || first.type().layout() == Layout.CODED))
                .findFirst()
                .orElse(null);
        shape.columns().forEach(column -> stats.put(column, new ArrayList<>()));
    }

    /** Takes each block of a column in turn, and returns its statistics. */
    public Stats see(Column column, Vec block) {
        if (column.equals(shape.columns().get(0))) {
            blockStarts.add(Math.addExact(rows(), block.rows()));
        }
        if (column.equals(lead)) {
            runFinder.block(block);
        }
        if (column.equals(shape.time())) {
            descents.block(block);
        }
        Stats found = Stats.of(block);
        requireNonNull(stats.get(column)).add(found);
        return found;
    }

    /** The runs of the first sort column, if they are worth an index. */
    public Optional<Runs> runs() {
        return lead == null ? Optional.empty() : runFinder.runs();
    }

    public SegmentMeta.StoredColumn stored(Column column, FileMap values, @Nullable FileMap filters) {
        return new SegmentMeta.StoredColumn(
                column.id(), column.type(), values, requireNonNull(stats.get(column)), filters);
    }

    /** To be called once, after all blocks. */
    public SegmentMeta meta(
            SegmentId id,
            String format,
            int groupBlocks,
            @Nullable FileMap runs,
            List<SegmentMeta.StoredColumn> columns) {
        return new SegmentMeta(
                id,
                format,
                groupBlocks,
                blockStarts,
                shape.sortedBy().stream().map(Column::id).toList(),
                shape.time() != null && descents.onlyAtStartsOf(runs().orElse(null)),
                runs,
                columns);
    }

    public Summary summary(String format, ByteBuffer sealedMeta, long bytes, FileMap.Extent meta, int objectChecksum) {
        Stats times = Stream.ofNullable(shape.time())
                .flatMap(time -> requireNonNull(stats.get(time)).stream())
                .reduce(Stats.NO_ROWS, Stats::plus);
        return new Summary(
                rows(),
                bytes,
                times.min(),
                times.max(),
                SegmentMeta.checksum(sealedMeta),
                format,
                meta,
                objectChecksum);
    }

    private int rows() {
        return blockStarts.get(blockStarts.size() - 1);
    }
}
