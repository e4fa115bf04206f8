package dev.varve.sort;

import dev.varve.memory.Arena;
import dev.varve.type.Layout;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Rows;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a sort and a merge share: the output's dictionaries, and the rule for ending a block early. */
abstract sealed class Reordering implements BlockStream permits Sort, Merge {
    private final Map<Column, SortedDictionary> dictionaries = new HashMap<>();

    /** The columns whose values differ in size. */
    final List<Column> variable;

    Reordering(List<LiveRows> inputs, List<Column> columns, Arena arena, Workers workers) {
        List<Column> coded = withLayout(columns, Set.of(Layout.CODED));
        List<SortedDictionary> sorted = workers.map(coded, column -> new SortedDictionary(inputs, column, arena));
        for (int c = 0; c < coded.size(); c++) {
            dictionaries.put(coded.get(c), sorted.get(c));
        }
        variable = withLayout(columns, Set.of(Layout.VARIABLE, Layout.LIST));
    }

    @Override
    public final VecBuilder builder(Column column, Arena arena) {
        SortedDictionary dictionary = dictionaries.get(column);
        return dictionary == null
                ? VecBuilder.of(column.type(), arena)
                : VecBuilder.coded(column.type(), dictionary, arena);
    }

    /** For a coded column, the rank in the output of each of an input's codes. */
    final int @Nullable [] ranks(Rows input, Column column) {
        SortedDictionary dictionary = dictionaries.get(column);
        return dictionary == null ? null : dictionary.translation(input.dictionary(column));
    }

    final long variableBytes(Rows rows, int block, int from, int to) {
        long bytes = 0;
        for (Column column : variable) {
            bytes += rows.block(column, block).variableBytes(from, to);
        }
        return bytes;
    }

    private static List<Column> withLayout(List<Column> columns, Set<Layout> layouts) {
        return columns.stream()
                .filter(column -> layouts.contains(column.type().layout()))
                .toList();
    }
}
