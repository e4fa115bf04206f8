package dev.varve.arrow;

import dev.varve.type.ColumnType;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.time.Instant;
import java.time.LocalDate;
import java.util.function.BiConsumer;

/** The times that have a date partition. */
public final class PartitionTimes {
    /** The dates whose every instant is a timestamp. */
    public static final int FIRST_DATE = (int) (Long.MIN_VALUE / ColumnType.NANOS_PER_DAY);

    public static final int LAST_DATE = (int) (Long.MAX_VALUE / ColumnType.NANOS_PER_DAY) - 1;

    private PartitionTimes() {}

    /** Reports each row of a partition column that is null or out of range, with its cause. */
    public static void check(Vec times, BiConsumer<Integer, String> misfits) {
        Stats stats = Stats.of(times);
        if (stats.nulls() == 0 && hasPartition(times, stats.min()) && hasPartition(times, stats.max())) {
            return;
        }
        for (int row = 0; row < times.rows(); row++) {
            long time = times.integer(row);
            if (times.isNull(row)) {
                misfits.accept(row, "the partition column cannot be null");
            } else if (!hasPartition(times, time)) {
                misfits.accept(
                        row,
                        (times.type() == ColumnType.DATE ? LocalDate.ofEpochDay(time) : Instant.ofEpochSecond(0, time))
                                + " is out of range: partitions run from " + LocalDate.ofEpochDay(FIRST_DATE) + " to "
                                + LocalDate.ofEpochDay(LAST_DATE));
            }
        }
    }

    private static boolean hasPartition(Vec times, long time) {
        long date = times.type() == ColumnType.DATE ? time : Math.floorDiv(time, ColumnType.NANOS_PER_DAY);
        return date >= FIRST_DATE && date <= LAST_DATE;
    }
}
