package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Cursor;
import dev.varve.pipeline.Cursors;
import dev.varve.sort.SortKey;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finishes the groups that several shards have begun. Each gives its {@link States} in the order of their keys, so only
 * one block of groups is held at a time, however many there are.
 */
public final class Combining implements Blocks {
    private static final int FIRST_CAPACITY = 64;

    /** Makes one column of a block. */
    private interface Combiner {
        /** {@code rows} are the group's, in the order of the shards. */
        void add(int group, List<Cursor> rows);

        default void finish() {}
    }

    private final States states;
    private final Cursors cursors;

    public Combining(List<? extends Blocks> parts, States states) {
        this.states = states;
        this.cursors = Cursors.sortedBy(
                parts,
                SortKey.ascending(IntStream.range(0, states.keys().size())
                        .mapToObj(c -> new Column(c, "", states.keys().get(c).type()))
                        .toList()));
    }

    @Override
    public @Nullable Block next() {
        return cursors.peek() == null ? null : Block.build(this::nextBlock);
    }

    @Override
    public void close() {
        cursors.close();
    }

    private Vec[] nextBlock(Arena arena) {
        List<VecBuilder> builders = new ArrayList<>();
        List<Combiner> combiners = new ArrayList<>();
        for (Column key : states.keys()) {
            int at = builders.size();
            VecBuilder into = VecBuilder.plain(key.type(), arena);
            builders.add(into);
            combiners.add((group, rows) -> rows.get(0).copy(at, into));
        }
        for (Measure measure : states.asked()) {
            VecBuilder into = VecBuilder.plain(measure.type(), arena);
            combiners.add(combiner(measure, builders.size(), into, arena));
            builders.add(into);
        }
        List<Cursor> rows = new ArrayList<>();
        for (int groups = 0;
                groups < Vec.MAX_ROWS && arena.bytes() < MemoryTable.FULL_BLOCK_BYTES && cursors.pollEqual(rows);
                groups++) {
            for (Combiner combiner : combiners) {
                combiner.add(groups, rows);
            }
            rows.forEach(cursor -> cursors.advance(cursor, cursor.row() + 1));
        }
        for (Combiner combiner : combiners) {
            combiner.finish();
        }
        return VecBuilder.buildAll(builders);
    }

    private Combiner combiner(Measure measure, int at, VecBuilder into, Arena arena) {
        return switch (measure.function()) {
            case MIN, MAX -> extreme(measure.function() == AggregateFunction.MAX ? 1 : -1, at, into);
            case FIRST, LAST -> edge(measure.function(), at, into);
            case DISTINCT -> measure.type() == ColumnType.BYTES ? distinctBytes(at, into, arena) : distinct(at, into);
            default -> tally(measure.tally().orElseThrow(), at, into, arena);
        };
    }

    private static Combiner tally(Tally<?> tally, int at, VecBuilder into, Arena arena) {
        return new Combiner() {
            private int capacity;
            private int groups;

            @Override
            public void add(int group, List<Cursor> rows) {
                groups = group + 1;
                if (group == capacity) {
                    capacity = Math.max(FIRST_CAPACITY, 2 * capacity);
                    tally.resize(capacity);
                }
                rows.forEach(cursor -> tally.absorb(group, cursor.vec(at), cursor.row()));
            }

            @Override
            public void finish() {
                Accumulator.Result result = tally.finish(groups, arena);
                IntStream.range(0, groups).forEach(group -> result.append(group, into));
            }
        };
    }

    private static Combiner extreme(int better, int at, VecBuilder into) {
        return (group, rows) -> {
            Cursor best = rows.get(0);
            for (Cursor other : rows) {
                if (best.isNull(at) || (!other.isNull(at) && Integer.signum(other.compare(at, best)) == better)) {
                    best = other;
                }
            }
            best.copy(at, into);
        };
    }

    /**
     * Of rows that tie, the first shard's is first. A shard that has no rows at all still gives a group, if there are
     * no keys.
     */
    private Combiner edge(AggregateFunction function, int at, VecBuilder into) {
        int count = states.count(function);
        int[] order = states.order(function);
        return (group, rows) -> {
            Cursor best = rows.get(0);
            for (Cursor other : rows) {
                int sign = 0;
                for (int c = 0; c < order.length && sign == 0; c++) {
                    sign = other.compare(order[c], best);
                }
                boolean leads = function == AggregateFunction.FIRST ? sign < 0 : sign >= 0;
                if (best.vec(count).integer(best.row()) == 0
                        || (leads && other.vec(count).integer(other.row()) > 0)) {
                    best = other;
                }
            }
            best.copy(at, into);
        };
    }

    /** The union of sorted lists. */
    private static Combiner distinct(int at, VecBuilder into) {
        return (group, rows) -> {
            Vec[] items = rows.stream().map(cursor -> cursor.vec(at).elements()).toArray(Vec[]::new);
            int[] next = rows.stream()
                    .mapToInt(cursor -> cursor.vec(at).offset(cursor.row()))
                    .toArray();
            int[] ends = rows.stream()
                    .mapToInt(cursor -> cursor.vec(at).offset(cursor.row() + 1))
                    .toArray();
            while (true) {
                int least = -1;
                for (int list = 0; list < items.length; list++) {
                    if (next[list] < ends[list]) {
                        int sign = least < 0 ? -1 : items[list].compare(next[list], items[least], next[least]);
                        least = sign < 0 ? list : least;
                        next[list] += sign == 0 ? 1 : 0;
                    }
                }
                if (least < 0) {
                    into.endList();
                    return;
                }
                into.elements().append(items[least], next[least], ++next[least]);
            }
        };
    }

    /** A list of bytes is held as one binary value. */
    private static Combiner distinctBytes(int at, VecBuilder into, Arena arena) {
        ByteBuffer union = arena.allocate(1 << Byte.SIZE);
        return (group, rows) -> {
            BitSet seen = new BitSet();
            for (Cursor cursor : rows) {
                Vec lists = cursor.vec(at);
                IntStream.range(lists.offset(cursor.row()), lists.offset(cursor.row() + 1))
                        .forEach(index ->
                                seen.set(Byte.toUnsignedInt(lists.bytes().get(index))));
            }
            int[] values = seen.stream().toArray();
            IntStream.range(0, values.length).forEach(index -> union.put(index, (byte) values[index]));
            into.appendBytes(union, 0, values.length);
        };
    }
}
