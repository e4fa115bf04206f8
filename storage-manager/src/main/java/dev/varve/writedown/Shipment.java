package dev.varve.writedown;

import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.schema.Table;
import dev.varve.schema.TableCodec;
import dev.varve.segment.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Segments of one table that were written outside its database, in a folder under {@code staging}, to be loaded as one.
 *
 * <pre>
 * shipment.meta = envelope("VarveShp", id | table | list(date: int32 | path | summary))
 * </pre>
 *
 * @param id that of the load
 * @param table as its writers knew it
 * @param items in the order of their rows' arrival
 */
public record Shipment(String id, Table table, List<Item> items) {
    private static final String FILE = "shipment.meta";
    private static final int MOST_BYTES = 256 << 20;

    /** A segment, whose {@code path} is a writer's folder and a number within that. */
    public record Item(int date, String path, Summary summary) {
        public void encode(Encoder out) {
            summary.encode(out.int32(date).text(path));
        }

        public static Item decode(Decoder in) {
            Item item = new Item(in.int32(), in.text(), Summary.decode(in));
            if (!item.path.matches("[\\w-]+/\\d+")) {
                throw Fault.input("a shipment names a segment outside its folder");
            }
            return item;
        }
    }

    /** Empty if the folder is not a shipment's. */
    public static Optional<Shipment> read(Disk disk, Path folder) {
        Path file = folder.resolve(FILE);
        return Folders.readAll(disk, file, MOST_BYTES)
                .map(bytes -> Envelope.SHIPMENT.open(file, bytes))
                .map(in -> new Shipment(in.text(), TableCodec.decode(in), in.list(() -> Item.decode(in))));
    }

    public void write(Disk disk, Path folder) {
        Folders.replace(disk, folder.resolve(FILE), Envelope.SHIPMENT.seal(out -> {
            TableCodec.encode(table, out.text(id));
            out.list(items, item -> item.encode(out));
        }));
    }

    /** Segments know columns by id, and are sorted and made unique by some, so all of that must be as it was. */
    void requireFit(Table now) {
        if (now.id() != table.id()
                || now.partitioned() != table.partitioned()
                || !now.shape().equals(table.shape())
                || !now.keys().equals(table.keys())) {
            throw Fault.input(
                    "table '" + now.name()
                            + "' is not as it was when its segments were written; write them again, with the assembly that the database's writer has");
        }
    }
}
