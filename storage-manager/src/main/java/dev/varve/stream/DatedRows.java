package dev.varve.stream;

import static dev.varve.type.ColumnType.NANOS_PER_DAY;
import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Partition;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Rows;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The rows of one table in memory, kept apart by date and in order of arrival. One thread appends. */
public final class DatedRows {
    private final Table table;
    private final Arena arena;

    /** A date has a second table only once its first is full. */
    private final TreeMap<Integer, List<MemoryTable>> dates = new TreeMap<>();

    private long rows;
    private long heapBytes;

    public DatedRows(Table table, Arena arena) {
        this.table = table;
        this.arena = arena;
    }

    public long rowCount() {
        return rows;
    }

    public int dateCount() {
        return dates.size();
    }

    /** An estimate of what is held outside the arena. */
    public long heapBytes() {
        return heapBytes;
    }

    /** Copies a valid batch, and returns the partitions that grew. */
    public Set<Partition> append(Rows batch) {
        Set<Partition> grown = new HashSet<>();
        for (int b = 0; b < batch.blockCount(); b++) {
            Vec[] block = batch.block(table.columns(), b);
            if (table.partitioned()) {
                appendByDate(block, batch.block(requireNonNull(table.time()), b), grown);
            } else {
                append(Partition.UNDATED, block, 0, block[0].rows(), grown);
            }
        }
        return grown;
    }

    /** The rows so far of a partition that has some. */
    public List<MemoryRows> view(Partition partition) {
        return requireNonNull(dates.get(partition.date())).stream()
                .map(MemoryTable::view)
                .toList();
    }

    public SortedMap<Partition, List<MemoryRows>> view() {
        SortedMap<Partition, List<MemoryRows>> all = new TreeMap<>();
        for (int date : dates.keySet()) {
            Partition partition = new Partition(table.id(), date);
            all.put(partition, view(partition));
        }
        return all;
    }

    private void appendByDate(Vec[] block, Vec time, Set<Partition> grown) {
        long perDay = NANOS_PER_DAY / time.type().unitNanos();
        Stats times = Stats.of(time);
        boolean oneDate = table.dateOf(times.min()) == table.dateOf(times.max());
        for (int from = 0; from < time.rows(); ) {
            long date = table.dateOf(time.integer(from));
            int to = oneDate ? time.rows() : endOfRun(time, from + 1, date * perDay, (date + 1) * perDay);
            append((int) date, block, from, to, grown);
            from = to;
        }
    }

    private static int endOfRun(Vec time, int from, long dayStart, long dayEnd) {
        for (int row = from; row < time.rows(); row++) {
            long value = time.integer(row);
            if (value < dayStart || value >= dayEnd) {
                return row;
            }
        }
        return time.rows();
    }

    private void append(int date, Vec[] block, int from, int to, Set<Partition> grown) {
        List<MemoryTable> tables = dates.computeIfAbsent(date, d -> new ArrayList<>());
        if (tables.isEmpty() || tables.get(tables.size() - 1).isFull()) {
            tables.add(new MemoryTable(table.columns(), table.time(), arena));
            heapBytes += tables.get(tables.size() - 1).heapBytes();
        }
        MemoryTable last = tables.get(tables.size() - 1);
        long before = last.heapBytes();
        last.append(block, from, to);
        heapBytes += last.heapBytes() - before;
        rows += to - from;
        grown.add(new Partition(table.id(), date));
    }
}
