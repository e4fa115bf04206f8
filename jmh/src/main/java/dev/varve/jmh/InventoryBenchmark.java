package dev.varve.jmh;

import dev.varve.Database;
import dev.varve.catalog.Change;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.inventory.Inventory;
import dev.varve.inventory.Tarball;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.types.pojo.Schema;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link Database#openInventory} of a folder that stands in for a bucket. Opening reads none of the objects. */
public class InventoryBenchmark extends Subject {
    private static final String KEY = "inventory.tgz";

    @Param({"100", "100000"})
    public int segments;

    private Path file;

    /** Has a writer publish an inventory of one object, and puts a longer list in that one's place. */
    @Setup
    public void prepare() throws IOException {
        Path folder = own(Scratch.create()).folder();
        try (Database database = Database.open(Ticks.assembly(folder)
                .tier("hot", hot -> hot.retainRows(1))
                .tier("cold", cold -> cold.objectFolder("cold").inventory(KEY))
                .build())) {
            new Ticks(100).store(database);
            database.migrate();
        }
        file = folder.resolve("cold").resolve(KEY);
        Inventory real = Tarball.unpack(KEY, Files.readAllBytes(file));
        StoredSegment only = real.catalog().segments().findFirst().orElseThrow();
        List<Change> changes =
                new ArrayList<>(new Listing(real.store(), only.partition().table()).additions(segments));
        changes.add(new Change.RemoveSegment(only.partition(), only.place()));
        Version listed = real.catalog().with(real.catalog().number() + 1, changes);
        Inventory longer =
                new Inventory(real.tier(), real.prefix(), real.key(), real.reloadTimeout(), real.schemas(), listed);
        Files.write(file, Tarball.pack(longer, Ticks.OPEN));
    }

    @Benchmark
    public Schema open() {
        try (Database database = Database.openInventory(file.toString(), Map.of())) {
            return database.schema(Ticks.TABLE);
        }
    }
}
