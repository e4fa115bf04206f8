package dev.varve.catalog;

/**
 * The changes whose rows a segment holds, by their positions in the database's one order. The spans of a partition's
 * segments do not interleave, which is what lets a newer row be told from an older one.
 *
 * @param part orders segments that had to be cut from the same changes
 */
public record Span(long first, long last, int part) implements Comparable<Span> {
    @Override
    public int compareTo(Span other) {
        return first != other.first ? Long.compare(first, other.first) : Integer.compare(part, other.part);
    }
}
