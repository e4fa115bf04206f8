package dev.varve.store;

import dev.varve.catalog.Place;
import dev.varve.memory.Shared;
import dev.varve.segment.SegmentRows;
import dev.varve.segment.Summary;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Rows;
import dev.varve.vector.Stats;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Some rows of one partition, in a segment or in the stream tier. It can be opened while its snapshot is. */
public sealed interface Source {
    int rowCount();

    /** The range of the partition column, known without opening anything. */
    Stats times();

    /** As {@link Summary#format}. Rows in memory are laid out as Arrow's. */
    String format();

    Opened open();

    /** Rows, and a hold on the memory that they are in. */
    record Opened(Rows rows, Shared owner) implements AutoCloseable {
        @Override
        public void close() {
            owner.close();
        }
    }

    /** Opens all of some sources for the length of a call. */
    static <T> T withAll(List<? extends Source> sources, Function<List<Rows>, T> use) {
        List<Opened> opened = new ArrayList<>();
        try {
            sources.forEach(source -> opened.add(source.open()));
            return use.apply(opened.stream().map(Opened::rows).toList());
        } finally {
            opened.forEach(Opened::close);
        }
    }

    record Stored(Segments segments, Place place, Summary summary) implements Source {
        @Override
        public String format() {
            return summary.format();
        }

        @Override
        public int rowCount() {
            return summary.rows();
        }

        @Override
        public Stats times() {
            return new Stats(summary.rows(), summary.minTime(), summary.maxTime());
        }

        @Override
        public Opened open() {
            SegmentRows segment = segments.cache()
                    .acquire(place, mappings -> segments.opener().open(place, summary, mappings));
            return new Opened(segment, segment);
        }
    }

    record InMemory(MemoryRows rows, Shared owner) implements Source {
        @Override
        public String format() {
            return Summary.ARROW;
        }

        @Override
        public int rowCount() {
            return rows.rowCount();
        }

        @Override
        public Stats times() {
            return rows.trackedStats();
        }

        @Override
        public Opened open() {
            owner.retain();
            return new Opened(rows, owner);
        }
    }
}
