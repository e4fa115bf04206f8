package dev.varve.arrow;

import dev.varve.fault.BadValue;
import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/** Finds every row of a vector that does not fit its column, where an import stops at the first. */
public record Screening(
        DictionaryProvider dictionaries,
        Conversions conversions,
        @Nullable Column partitionColumn) {
    /**
     * Reports each such row with its cause. What is wrong with the column as a whole is thrown, as a {@link BadValue}.
     */
    public void check(FieldVector vector, Column column, BiConsumer<Integer, String> misfits) {
        try (Arena arena = new Arena()) {
            List<Vec> blocks;
            try {
                blocks = ColumnImport.read(vector, column, dictionaries, conversions, arena);
            } catch (BadValue bad) {
                if (bad.row() == BadValue.EVERY_ROW) {
                    throw bad;
                }
                blocks = oneByOne(vector, column, misfits, arena);
            }
            for (int block = 0; column.equals(partitionColumn) && block < blocks.size(); block++) {
                int first = block * Vec.MAX_ROWS;
                PartitionTimes.check(blocks.get(block), (row, cause) -> misfits.accept(first + row, cause));
            }
        }
    }

    private List<Vec> oneByOne(FieldVector vector, Column column, BiConsumer<Integer, String> misfits, Arena arena) {
        ValueReaders.ValueReader reader = new ValueReaders(dictionaries, conversions, arena).of(vector, column.type());
        List<Vec> blocks = new ArrayList<>();
        for (int first = 0; first < vector.getValueCount(); first += Vec.MAX_ROWS) {
            VecBuilder block = VecBuilder.plain(column.type(), arena);
            for (int row = first; row < Math.min(vector.getValueCount(), first + Vec.MAX_ROWS); row++) {
                try {
                    reader.read(row, block);
                } catch (Misfit misfit) {
                    block.appendNull();
                    misfits.accept(row, String.valueOf(misfit.getMessage()));
                }
            }
            blocks.add(block.build());
        }
        return blocks;
    }
}
