package dev.varve.ingest;

import dev.varve.arrow.ColumnImport;
import dev.varve.arrow.Conversions;
import dev.varve.arrow.PartitionTimes;
import dev.varve.event.Caller;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Holds a batch against its table before anything is written, so that what is acknowledged can be written down. */
public record Validator(Conversions conversions, Clock clock) {
    /** Below this many values, waking another thread costs more than it saves. */
    private static final int PARALLEL_VALUES = 1 << 15;

    /** The batch in its stored form. It is valid while the arena and the batch's vectors are. */
    public MemoryRows read(Table table, VectorSchemaRoot batch, DictionaryProvider dictionaries, Arena arena) {
        Map<String, FieldVector> vectors = byName(table, batch);
        int rows = batch.getRowCount();
        Workers workers = (long) rows * vectors.size() < PARALLEL_VALUES ? Workers.CALLER : Workers.ALL_CORES;
        List<List<Vec>> columns = workers.map(table.columns(), column -> {
            FieldVector vector = vectors.get(column.name());
            return vector == null
                    ? nulls(column, rows)
                    : ColumnImport.read(vector, column, dictionaries, conversions, arena);
        });
        return complete(
                table,
                IntStream.range(0, columns.get(0).size())
                        .mapToObj(block ->
                                columns.stream().map(vecs -> vecs.get(block)).toArray(Vec[]::new))
                        .toList(),
                arena);
    }

    /** Validates each batch of a reader in turn. A batch is valid only during its call. Rows count across batches. */
    public long readAll(Table table, ArrowReader reader, Consumer<MemoryRows> sink) {
        long rows = 0;
        try {
            while (reader.loadNextBatch()) {
                Caller.requirePresent();
                try (Arena arena = new Arena()) {
                    MemoryRows batch;
                    try {
                        batch = read(table, reader.getVectorSchemaRoot(), reader, arena);
                    } catch (BadValue bad) {
                        throw bad.after(rows);
                    }
                    sink.accept(batch);
                    rows += batch.rowCount();
                }
            }
        } catch (IOException e) {
            throw new Fault(Fault.Kind.IO, "cannot read the input after " + rows + " rows: " + e.getMessage(), e);
        }
        return rows;
    }

    /** Fills in arrival times and checks the partition column, in blocks whose values are otherwise valid. */
    public MemoryRows complete(Table table, List<Vec[]> blocks, Arena arena) {
        Column arrival = table.arrival();
        Column time = table.time();
        long now = arrival == null
                ? 0
                : Duration.between(Instant.EPOCH, clock.instant()).toNanos();
        long first = 0;
        for (Vec[] block : blocks) {
            if (arrival != null) {
                int index = table.columns().indexOf(arrival);
                block[index] = withDefault(block[index], now, arena);
            }
            if (time != null && table.partitioned()) {
                checkTimes(time, block[table.columns().indexOf(time)], first);
            }
            first += block[0].rows();
        }
        return MemoryRows.of(table.columns(), blocks);
    }

    /** Refuses a partition column that has a null or a time with no date partition. Rows count from {@code first}. */
    public static void checkTimes(Column column, Vec times, long first) {
        PartitionTimes.check(times, (row, cause) -> {
            throw new BadValue(first + row, column.name(), cause);
        });
    }

    private static Map<String, FieldVector> byName(Table table, VectorSchemaRoot batch) {
        Set<String> known = new HashSet<>(table.columnNames());
        Map<String, FieldVector> vectors = new HashMap<>();
        for (FieldVector vector : batch.getFieldVectors()) {
            String name = String.valueOf(vector.getName());
            if (!known.contains(name)) {
                throw whole(
                        name,
                        "table '" + table.name() + "' has no such column; " + Spelling.hint(name, table.columnNames()));
            }
            if (vectors.put(name, vector) != null) {
                throw whole(name, "the batch has it twice");
            }
            if (vector.getValueCount() != batch.getRowCount()) {
                throw whole(
                        name,
                        "it has " + vector.getValueCount() + " values, and the batch's row count is "
                                + batch.getRowCount() + "; call setRowCount when the vectors are filled");
            }
        }
        for (Column column : table.columns()) {
            if (!vectors.containsKey(column.name()) && !column.equals(table.arrival())) {
                throw whole(column.name(), "the batch lacks it; send it, with nulls if there are no values");
            }
        }
        return vectors;
    }

    private static BadValue whole(String column, String reason) {
        return new BadValue(BadValue.EVERY_ROW, column, reason);
    }

    private static List<Vec> nulls(Column column, int rows) {
        return IntStream.iterate(rows, left -> left > 0, left -> left - Vec.MAX_ROWS)
                .mapToObj(left -> Vec.nulls(column.type(), Math.min(left, Vec.MAX_ROWS)))
                .toList();
    }

    private static Vec withDefault(Vec values, long word, Arena arena) {
        if (values.validity() == null) {
            return values;
        }
        VecBuilder filled = VecBuilder.of(values.type(), arena);
        filled.reserve(values.rows());
        for (int row = 0; row < values.rows(); row++) {
            filled.appendWord(values.isNull(row) ? word : values.word(row));
        }
        return filled.build();
    }
}
