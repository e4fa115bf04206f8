package dev.varve.jmh;

import dev.varve.catalog.Change;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.Span;
import dev.varve.catalog.StoredSegment;
import dev.varve.segment.FileMap;
import dev.varve.segment.Summary;
import dev.varve.type.ColumnType;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;

/** Made-up segments of one table, ten to a date, for catalogs larger than a benchmark has time to fill with files. */
record Listing(UUID store, int table) {
    private static final int PER_DATE = 10;

    /** The segment that a position wrote for a slot. A slot keeps its date whatever is written for it. */
    StoredSegment segment(int slot, long position) {
        int date = slot / PER_DATE;
        long midnight = date * ColumnType.NANOS_PER_DAY;
        SplittableRandom random = new SplittableRandom(position);
        int rows = random.nextInt(1_000, 1_000_000);
        long bytes = 6L * rows;
        return new StoredSegment(
                new Partition(table, date),
                new Place(store, Ticks.TABLE + "/" + LocalDate.ofEpochDay(date) + "/" + position + ".parquet"),
                new Span(position, position, 0),
                new Summary(
                        rows,
                        bytes,
                        midnight,
                        midnight + random.nextLong(ColumnType.NANOS_PER_DAY),
                        random.nextInt(),
                        Summary.PARQUET,
                        new FileMap.Extent(bytes - 900, 500, random.nextInt()),
                        random.nextInt()));
    }

    /** Fills the first slots, each from the position of its own number. */
    List<Change> additions(int count) {
        return IntStream.range(0, count)
                .<Change>mapToObj(slot -> new Change.AddSegment(segment(slot, slot)))
                .toList();
    }
}
