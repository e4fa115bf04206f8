package dev.varve.stream;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Partition;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import dev.varve.vector.Widening;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * The stream tier's rows of one interval. They are first staged, by one thread and in order of position, and later
 * published to queries, once they are durable.
 */
public final class Generation extends Shared {
    /** All that was staged up to some position. */
    public record Contents(
            long position, PSortedMap<Partition, List<MemoryRows>> partitions, PMap<String, Long> sources) {}

    private final long firstPosition;
    private final Arena arena = new Arena();
    private final Map<Integer, DatedRows> tables = new HashMap<>();
    private final AtomicReference<Contents> published;
    private PSortedMap<Partition, List<MemoryRows>> partitions = TreePMap.empty();
    private volatile Contents staged;
    private volatile long heapBytes;
    private volatile boolean hasFullTable;

    /** A generation of the changes after {@code position}. */
    public Generation(long position) {
        this.firstPosition = position + 1;
        this.staged = new Contents(position, TreePMap.empty(), HashTreePMap.empty());
        this.published = new AtomicReference<>(staged);
    }

    public long firstPosition() {
        return firstPosition;
    }

    /** Copies a valid batch in. It is not part of any contents until {@link #advance} is called. */
    public void stage(Table table, Rows batch) {
        DatedRows rows = tables.computeIfAbsent(table.id(), id -> new DatedRows(table, arena));
        long heapBefore = rows.heapBytes();
        for (Partition partition : rows.append(batch)) {
            partitions = partitions.plus(partition, rows.view(partition));
        }
        heapBytes = heapBytes + rows.heapBytes() - heapBefore;
        hasFullTable = hasFullTable || (table.flushRows() > 0 && rows.rowCount() >= table.flushRows());
    }

    /** Ends a change, and returns what to {@link #publish} when it is durable. */
    public Contents advance(long position, Map<String, Long> sources) {
        staged = new Contents(position, partitions, staged.sources().plusAll(sources));
        return staged;
    }

    /** Stages and publishes an entry that is read back from the journal. Rows of an unknown table are passed over. */
    public void replay(Entry entry, Tables known) {
        entry.parts().forEach(part -> known.withId(part.table()).ifPresent(table -> stageWidened(table, part.rows())));
        publish(advance(entry.position(), entry.sources()));
    }

    /** Threads may publish out of turn, since later contents include earlier ones. */
    public void publish(Contents contents) {
        published.accumulateAndGet(contents, (a, b) -> a.position() >= b.position() ? a : b);
    }

    public Contents staged() {
        return staged;
    }

    public Contents published() {
        return requireNonNull(published.get());
    }

    public boolean isEmpty() {
        return staged.position() < firstPosition;
    }

    public long bytes() {
        return arena.bytes() + heapBytes;
    }

    public long heapBytes() {
        return heapBytes;
    }

    /** Whether some table has reached its {@code blockSize}. */
    public boolean hasFullTable() {
        return hasFullTable;
    }

    @Override
    protected void release() {
        arena.close();
    }

    /** A reader may meet a batch from a writer that has just widened the column further. */
    private static Vec widen(Vec vec, Column column, Arena arena) {
        if (!Widening.allows(vec.type(), column.type())) {
            throw new Fault(
                    Fault.Kind.ASSEMBLY,
                    "column '" + column.name() + "' has become " + vec.type().qName() + "; use the writer's assembly");
        }
        return Widening.apply(vec, column.type(), arena);
    }

    private void stageWidened(Table table, MemoryRows rows) {
        try (Arena widened = new Arena()) {
            List<Vec[]> blocks = IntStream.range(0, rows.blockCount())
                    .mapToObj(block -> table.columns().stream()
                            .map(column -> widen(rows.block(column, block), column, widened))
                            .toArray(Vec[]::new))
                    .toList();
            stage(table, MemoryRows.of(table.columns(), blocks));
        }
    }
}
