package dev.varve;

import dev.varve.arrow.Conversions;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.engine.Internals;
import dev.varve.ingest.Validator;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.writedown.Load;
import dev.varve.writedown.Shipment;
import dev.varve.writedown.Shipper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Writes segments outside a database, as Spark's tasks do, and has it load them. */
final class Shipments {
    private Shipments() {}

    /** With a writer for each list of rows, and so little memory that a long one is sorted in parts. */
    static Shipment write(
            Database db, Disk disk, Path folder, String name, String format, List<List<List<Object>>> tasks) {
        Table table = Internals.ofDatabase(db).writer().table(name);
        Validator validator = new Validator(Conversions.NONE, Clock.systemUTC());
        List<Shipment.Item> items = new ArrayList<>();
        Folders.create(disk, folder);
        for (List<List<Object>> rows : tasks) {
            try (Shipper shipper = new Shipper(disk, folder, table, format, new MemoryLimit(8 << 20));
                    ArrowReader reader = Batches.reader(db.schema(name), rows, 50_000)) {
                validator.readAll(table, reader, shipper::add);
                items.addAll(shipper.finish());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        new Shipment(folder.getFileName().toString(), table, items).write(disk, folder);
        return Shipment.read(disk, folder).orElseThrow();
    }

    static OptionalLong load(Database db, Disk disk, Path folder) {
        return Internals.ofDatabase(db)
                .writer()
                .loads()
                .load(Shipment.read(disk, folder).orElseThrow(), folder, Load.Mode.MERGE);
    }
}
