package dev.varve.keys;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Vec;
import java.util.List;
import java.util.Optional;

/** Finds a value that would break the {@code unique} attribute. Nulls may repeat. */
public final class Repeats {
    private Repeats() {}

    /** One of the rows that hold a repeated value. */
    public record Repeat(Vec vec, int row) {}

    /** A value that the live {@code added} rows hold twice, or share with the live {@code stored} rows. */
    public static Optional<Repeat> find(List<LiveRows> stored, List<LiveRows> added, Column column, MemoryLimit limit) {
        for (Share share : Share.split(added.stream().map(LiveRows::rows).toList(), List.of(column), limit)) {
            try (Arena arena = new Arena()) {
                KeyIndex values = new KeyIndex(List.of(column.type()), arena);
                KeyIndex.Probe probe = values.probe();
                Optional<Repeat> repeat = first(
                                added, column, share, (block, row) -> values.size() > probe.add(block, row))
                        .or(() -> first(
                                stored, column, share, (block, row) -> probe.find(block, row) != KeyIndex.ABSENT));
                if (repeat.isPresent()) {
                    return repeat;
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<Repeat> first(List<LiveRows> inputs, Column column, Share share, NewestRows.Seen seen) {
        for (LiveRows input : inputs) {
            for (int block = 0; block < input.rows().blockCount(); block++) {
                Vec[] values = {input.rows().block(column, block)};
                for (int row = 0; row < values[0].rows(); row++) {
                    boolean counts =
                            !values[0].isNull(row) && input.mask().shows(block, row) && share.takes(values, row);
                    if (counts && seen.test(values, row)) {
                        return Optional.of(new Repeat(values[0], row));
                    }
                }
            }
        }
        return Optional.empty();
    }
}
