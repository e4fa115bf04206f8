package dev.varve.aggregate;

import dev.varve.vector.Column;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What rows are grouped by: some columns and then, perhaps, a bucket of time. With neither, all rows are one group. */
public record Grouping(List<Column> columns, @Nullable Bucket bucket) {
    /** Buckets of the partition column, on the clocks of a zone. */
    public record Bucket(Column time, Duration width, ZoneId zone) {}

    /** The columns that give a group's key, with the partition column standing for its bucket. */
    public List<Column> keys() {
        return Stream.concat(columns.stream(), Stream.ofNullable(bucket).map(Bucket::time))
                .toList();
    }
}
