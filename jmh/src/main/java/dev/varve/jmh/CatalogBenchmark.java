package dev.varve.jmh;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One synced commit that replaces a segment, so the catalog keeps its size. Checkpoints fall due as usual. */
public class CatalogBenchmark extends Subject {
    private static final Listing LISTING = new Listing(new UUID(2, 2), 0);

    @Param({"100", "100000"})
    public int segments;

    private Catalog catalog;
    private long position;

    @Setup
    public void prepare() throws IOException {
        Version first = Version.of(new UUID(1, 1), 0, LISTING.additions(segments));
        catalog = own(Catalog.open(new LocalDisk(), own(Scratch.create()).folder(), Clock.systemUTC(), () -> first));
        position = segments;
    }

    @Benchmark
    public Version commit() {
        int slot = (int) (position % segments);
        StoredSegment old = LISTING.segment(slot, position - segments);
        return catalog.commit(List.of(
                new Change.AddSegment(LISTING.segment(slot, position++)),
                new Change.RemoveSegment(old.partition(), old.place()),
                new Change.RemoveGarbage(old.place())));
    }
}
