package dev.varve.pipeline;

import dev.varve.vector.Column;
import dev.varve.vector.VecBuilder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Replaces foreign keys by the values that they lead to. */
final class Joining {
    /** By the position of the column that holds the key. */
    private final Map<Integer, Lookup.Finder> finders = new TreeMap<>();

    private Joining(List<Column> columns, Map<Column, Lookup> lookups) {
        for (int position = 0; position < columns.size(); position++) {
            Lookup lookup = lookups.get(columns.get(position));
            if (lookup != null) {
                finders.put(position, lookup.new Finder());
            }
        }
    }

    /** {@code stored} gives the blocks of some stored columns. */
    static Blocks of(List<Column> columns, Map<Column, Lookup> lookups, Function<List<Column>, Blocks> stored) {
        Joining joining = new Joining(columns, lookups);
        Blocks keyed = stored.apply(columns.stream()
                .map(column -> Optional.ofNullable(lookups.get(column))
                        .map(Lookup::local)
                        .orElse(column))
                .toList());
        return joining.finders.isEmpty() ? keyed : new Cutting(keyed, joining::reach).map(joining::join, () -> true);
    }

    private int reach(Block block, int from) {
        int end = block.rows();
        for (Map.Entry<Integer, Lookup.Finder> entry : finders.entrySet()) {
            end = entry.getValue().reach(block.vecs()[entry.getKey()], from, end);
        }
        return end;
    }

    private Block join(Block block) {
        try (block) {
            return block.changed((vecs, arena) -> finders.forEach((position, finder) -> {
                VecBuilder values = VecBuilder.plain(finder.type(), arena);
                finder.append(vecs[position], values);
                vecs[position] = values.build();
            }));
        }
    }
}
