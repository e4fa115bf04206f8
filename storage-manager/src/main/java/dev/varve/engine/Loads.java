package dev.varve.engine;

import dev.varve.archive.Archiver;
import dev.varve.archive.Intent;
import dev.varve.archive.Recording;
import dev.varve.catalog.Catalog;
import dev.varve.event.Happening;
import dev.varve.event.Operation;
import dev.varve.formats.read.Measured;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.spec.EngineSettings;
import dev.varve.vector.MemoryRows;
import dev.varve.writedown.History;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import dev.varve.writedown.Shipment;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/** The ways into a writer that go straight to date partitions. Thread-safe. */
public final class Loads {
    /** About how much of a load is over when its last row has been read. */
    private static final double READING_SHARE = 0.9;

    private final Writer writer;
    private final EngineSettings settings;
    private final Catalog catalog;
    private final History history;
    private final Archiver archiver;

    Loads(Writer writer, EngineSettings settings, Catalog catalog, History history, Archiver archiver) {
        this.writer = writer;
        this.settings = settings;
        this.catalog = catalog;
        this.history = history;
        this.archiver = archiver;
    }

    /** Empty if the table has had a load with this id, in which case the reader may not have been read. */
    public OptionalLong load(Table table, ArrowReader reader, Load.Mode mode, @Nullable LoadId id) {
        return load(
                table,
                sink -> writer.validator().readAll(table, reader, batch -> {
                    sink.accept(batch);
                    Operation.reached(
                            reader instanceof Measured measured ? READING_SHARE * measured.fractionRead() : 0);
                }),
                mode,
                id);
    }

    /** {@code batches} hands valid rows to its argument. */
    OptionalLong load(Table table, Consumer<Consumer<MemoryRows>> batches, Load.Mode mode, @Nullable LoadId id) {
        return fill(table, load -> batches.accept(load::add), mode, id);
    }

    /** Loads the segments in a folder, whose files stay. Empty if the table has had a load with the shipment's id. */
    public OptionalLong load(Shipment shipment, Path folder, Load.Mode mode) {
        Table table = writer.table(shipment.table().name());
        return fill(table, load -> load.adopt(shipment, folder), mode, new LoadId(table.id(), shipment.id()));
    }

    private OptionalLong fill(Table table, Consumer<Load> filling, Load.Mode mode, @Nullable LoadId id) {

        MemoryLimit gathered = new MemoryLimit(Math.min(settings.streamBudgetBytes(), settings.sortLimitBytes() / 2));
        return writer.operate(Happening.Kind.LOAD, table.name(), () -> {
            if (id != null && id.isIn(catalog.current())) {
                return OptionalLong.empty();
            }
            try (Recording recording = archiver.record(new Intent.Loading(
                            table.name(), mode == Load.Mode.OVERWRITE, id == null ? "" : id.name()));
                    Load load = new Load(table, history, gathered, recording)) {
                filling.accept(load);
                return writer.changeHistory(
                                () -> load.commit(mode, writer.sequencer().guard(table), id))
                        ? OptionalLong.of(load.rows())
                        : OptionalLong.empty();
            }
        });
    }

    /** Reads all of a reader's rows as a load would, and stores none. */
    public long check(Table table, ArrowReader reader) {
        return writer.validator().readAll(table, reader, batch -> {});
    }
}
