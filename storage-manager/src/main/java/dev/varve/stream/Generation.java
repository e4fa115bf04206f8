package dev.varve.stream;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Partition;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.journal.Origin;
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
import org.jspecify.annotations.Nullable;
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

    /** Copies a valid batch in, and returns what to {@link #publish} when it is durable. */
    public Contents stage(long position, Table table, Rows batch, @Nullable Origin origin) {
        DatedRows rows = tables.computeIfAbsent(table.id(), id -> new DatedRows(table, arena));
        long heapBefore = rows.heapBytes();
        PSortedMap<Partition, List<MemoryRows>> partitions = staged.partitions();
        for (Partition partition : rows.append(batch)) {
            partitions = partitions.plus(partition, rows.view(partition));
        }
        heapBytes = heapBytes + rows.heapBytes() - heapBefore;
        hasFullTable = hasFullTable || (table.flushRows() > 0 && rows.rowCount() >= table.flushRows());
        return advance(position, partitions, origin);
    }

    /** Stages and publishes an entry that is read back from the journal. That of an unknown table only takes its position. */
    public void replay(Entry entry, Tables known) {
        Table table = known.withId(entry.table()).orElse(null);
        if (table == null) {
            publish(advance(entry.position(), staged.partitions(), entry.origin()));
            return;
        }
        try (Arena widened = new Arena()) {
            List<Vec[]> blocks = IntStream.range(0, entry.rows().blockCount())
                    .mapToObj(block -> table.columns().stream()
                            .map(column -> widen(entry.rows().block(column, block), column, widened))
                            .toArray(Vec[]::new))
                    .toList();
            publish(stage(entry.position(), table, MemoryRows.of(table.columns(), blocks), entry.origin()));
        }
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

    private Contents advance(
            long position, PSortedMap<Partition, List<MemoryRows>> partitions, @Nullable Origin origin) {
        PMap<String, Long> sources = staged.sources();
        staged = new Contents(
                position, partitions, origin == null ? sources : sources.plus(origin.source(), origin.position()));
        return staged;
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
}
