package dev.varve.pipeline;

import dev.varve.sort.SortKey;
import dev.varve.vector.Search;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Several stages that are each in one order, queued by their next rows. Of equal rows, the earlier stage's comes first.
 */
public final class Cursors implements AutoCloseable {
    /** Compares some row of one cursor's block with the next row of another. */
    @FunctionalInterface
    interface Order {
        int compare(Cursor cursor, int row, Cursor other);
    }

    private final List<Cursor> all;
    private final Order order;
    private final PriorityQueue<Cursor> queue;
    private boolean started;

    private Cursors(List<? extends Blocks> parts, Order order) {
        this.all = IntStream.range(0, parts.size())
                .mapToObj(part -> new Cursor(parts.get(part), part))
                .toList();
        this.order = order;
        this.queue = new PriorityQueue<>((a, b) -> compare(a, a.row(), b));
    }

    /** Each key's id is its position in the blocks. */
    public static Cursors sortedBy(List<? extends Blocks> parts, List<SortKey> keys) {
        return new Cursors(parts, (cursor, row, other) -> {
            for (SortKey key : keys) {
                int column = key.column().id();
                int sign = cursor.vec(column).compare(row, other.vec(column), other.row());
                if (sign != 0) {
                    return key.descends() ? -sign : sign;
                }
            }
            return 0;
        });
    }

    /**
     * For blocks that each have one date. Within a date the stages take turns, so that none waits long for its reader.
     */
    public static Cursors byDate(List<? extends Blocks> parts, ToLongFunction<Block> date) {
        return new Cursors(parts, (cursor, row, other) -> {
            int sign = Long.compare(date.applyAsLong(cursor.block()), date.applyAsLong(other.block()));
            return sign != 0 ? sign : Long.compare(cursor.blocksRead(), other.blocksRead());
        });
    }

    public @Nullable Cursor peek() {
        if (!started) {
            started = true;
            all.forEach(cursor -> advance(cursor, 0));
        }
        return queue.peek();
    }

    /**
     * Takes out the first cursor and all whose rows equal its own, in place of what the list had. False if none is
     * left.
     */
    public boolean pollEqual(List<Cursor> into) {
        into.clear();
        for (Cursor next = peek();
                next != null && (into.isEmpty() || order.compare(next, next.row(), into.get(0)) == 0);
                next = peek()) {
            into.add(queue.remove());
        }
        return !into.isEmpty();
    }

    /** Puts back a cursor that was taken out, at a later row. */
    public void advance(Cursor cursor, int row) {
        if (cursor.moveTo(row)) {
            queue.add(cursor);
        }
    }

    @Override
    public void close() {
        all.forEach(Cursor::close);
    }

    Cursor poll() {
        return queue.remove();
    }

    /** For a cursor that was taken out: the end of those rows of its block that come before any other's. */
    int leadEnd(Cursor cursor) {
        Cursor rival = queue.peek();
        return rival == null
                ? cursor.block().rows()
                : Search.gallop(cursor.row() + 1, cursor.block().rows(), row -> compare(cursor, row, rival) > 0);
    }

    private int compare(Cursor cursor, int row, Cursor other) {
        int sign = order.compare(cursor, row, other);
        return sign != 0 ? sign : Integer.compare(cursor.part(), other.part());
    }
}
