package dev.varve.keys;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.util.List;

/** Applies primary keys: of the rows with one key, only the newest stays live. */
public final class NewestRows {
    private NewestRows() {}

    /**
     * Resolves the inputs of one partition, given oldest first. They are read from the newest row back, and a row whose
     * key was seen is hidden. The oldest segment, which is usually most of the rows, is only looked up. Keys that do
     * not fit the limit are split by hash and taken in several passes.
     */
    public static List<LiveRows> of(List<? extends Rows> inputs, List<Column> keys, MemoryLimit limit) {
        boolean oldestIsLookedUp = !inputs.isEmpty() && inputs.get(0).hasOneRowPerKey();
        if (keys.isEmpty() || inputs.size() == (oldestIsLookedUp ? 1 : 0)) {
            return inputs.stream().map(LiveRows::all).toList();
        }
        List<LiveRows> live = inputs.stream()
                .map(rows -> new LiveRows(rows, new RowMask(rows.blockCount())))
                .toList();
        List<ColumnType> types = keys.stream().map(Column::type).toList();
        for (Share share : Share.split(inputs.subList(oldestIsLookedUp ? 1 : 0, inputs.size()), keys, limit)) {
            try (Arena arena = new Arena()) {
                KeyIndex seen = new KeyIndex(types, arena);
                KeyIndex.Probe probe = seen.probe();
                for (int input = inputs.size() - 1; input >= 0; input--) {
                    boolean onlyLookUp = input == 0 && oldestIsLookedUp;
                    hideSeen(live.get(input), keys, share, (block, row) -> {
                        int known = seen.size();
                        return onlyLookUp ? probe.find(block, row) != KeyIndex.ABSENT : probe.add(block, row) < known;
                    });
                }
            }
        }
        return live;
    }

    private static void hideSeen(LiveRows input, List<Column> keys, Share share, Seen seen) {
        for (int block = input.rows().blockCount() - 1; block >= 0; block--) {
            Vec[] values = input.rows().block(keys, block);
            int rows = values[0].rows();
            for (int row = rows - 1; row >= 0; row--) {
                if (share.takes(values, row) && seen.test(values, row)) {
                    input.mask().hide(block, rows, row);
                }
            }
        }
    }

    @FunctionalInterface
    interface Seen {
        boolean test(Vec[] keys, int row);
    }
}
