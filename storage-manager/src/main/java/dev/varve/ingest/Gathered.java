package dev.varve.ingest;

import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.vector.MemoryTable;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Valid rows of several tables, on their way to being one change. For one thread. */
public final class Gathered implements AutoCloseable {
    private final Validator validator;
    private final Arena arena = new Arena();
    private final IdentityHashMap<Table, MemoryTable> tables = new IdentityHashMap<>();

    public Gathered(Validator validator) {
        this.validator = validator;
    }

    /** Adds all that is left in a reader, and returns the number of rows. After a failure, some may have been added. */
    public long add(Table table, ArrowReader reader) {
        MemoryTable all = tables.computeIfAbsent(table, first -> new MemoryTable(table.columns(), null, arena));
        return validator.readAll(table, reader, batch -> {
            for (int block = 0; block < batch.blockCount(); block++) {
                all.append(batch.block(table.columns(), block), 0, batch.blockRows(block));
            }
            Sequencer.requireBatchSize(tables.values().stream()
                    .mapToLong(MemoryTable::contentBytes)
                    .sum());
        });
    }

    /** Valid until this is closed. */
    public List<TableBatch> batches() {
        return tables.entrySet().stream()
                .map(entry -> new TableBatch(entry.getKey(), entry.getValue().view()))
                .toList();
    }

    @Override
    public void close() {
        arena.close();
    }
}
