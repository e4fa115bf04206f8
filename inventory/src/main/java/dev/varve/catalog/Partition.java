package dev.varve.catalog;

/** One date of one table, in days since 1970. A table that is not partitioned has only {@link #UNDATED}. */
public record Partition(int table, int date) implements Comparable<Partition> {
    public static final int UNDATED = Integer.MIN_VALUE;

    @Override
    public int compareTo(Partition other) {
        return table != other.table ? Integer.compare(table, other.table) : Integer.compare(date, other.date);
    }
}
