package dev.varve.aggregate;

import dev.varve.keys.KeyIndex;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.sort.ValueOrder;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.List;

/** {@code distinct}: each group's values as a sorted list, without nulls. It indexes pairs of group and value. */
final class Distinct extends Accumulator<Distinct> {
    private final Column column;
    private final List<ColumnType> types;
    private final KeyIndex pairs;
    private final KeyIndex.Probe probe;

    /** A column of group numbers, set for a row just before the row is looked up. */
    private final Vec groupOfRow;

    private long speltBytes;

    Distinct(Column column, Arena arena) {
        this.column = column;
        this.types = List.of(ColumnType.INT, column.type());
        this.pairs = new KeyIndex(types, arena);
        this.probe = pairs.probe();
        this.groupOfRow =
                Vec.fixed(ColumnType.INT, Vec.MAX_ROWS, null, arena.allocate((long) Vec.MAX_ROWS * Integer.BYTES));
    }

    @Override
    void resize(int groups) {}

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec[] pair = {groupOfRow, vec(block, column)};
        for (int row = from; row < to; row++) {
            add(pair, row, group);
        }
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec[] pair = {groupOfRow, vec(block, column)};
        for (int i = 0; i < count; i++) {
            add(pair, rows[i], groups[i]);
        }
    }

    @Override
    void merge(Distinct other, int[] groups) {
        for (int from = 0, to; from < other.pairs.size(); from = to) {
            to = other.pairs.blockEnd(from);
            try (Arena scratch = new Arena()) {
                Vec[] theirs = other.pairs.columns(from, to, scratch);
                Vec[] pair = {groupOfRow, theirs[1]};
                for (int row = 0; row < theirs[0].rows(); row++) {
                    add(pair, row, groups[(int) theirs[0].integer(row)]);
                }
            }
        }
    }

    @Override
    long extraBytes() {
        return speltBytes + pairs.size() * KeyIndex.heapBytesPerKey(types);
    }

    @Override
    Result finish(int groups, Arena arena) {
        Vec[] all = pairs.columns(0, pairs.size(), arena);
        int[] ends = new int[groups + 1];
        for (int pair = 0; pair < pairs.size(); pair++) {
            ends[(int) all[0].integer(pair) + 1]++;
        }
        Arrays.parallelPrefix(ends, Integer::sum);
        int[] starts = ends.clone();
        int[] byGroup = new int[pairs.size()];
        for (int pair = 0; pair < byGroup.length; pair++) {
            byGroup[ends[(int) all[0].integer(pair)]++] = pair;
        }
        return (group, into) -> {
            int[] members = Arrays.copyOfRange(byGroup, starts[group], starts[group + 1]);
            ValueOrder.sort(members, all[1]);
            VecBuilder items =
                    into.type() == ColumnType.BYTES ? VecBuilder.of(ColumnType.BYTE, arena) : into.elements();
            for (int member : members) {
                items.append(all[1], member, member + 1);
            }
            if (into.type() == ColumnType.BYTES) {
                into.appendBytes(items.build().values(), 0, members.length);
            } else {
                into.endList();
            }
        };
    }

    private void add(Vec[] pair, int row, int group) {
        if (!pair[1].isNull(row)) {
            groupOfRow.values().putInt(row << 2, group);
            int known = pairs.size();
            speltBytes += probe.add(pair, row) == known ? pair[1].speltBytes(row) : 0;
        }
    }
}
