package dev.varve.pipeline;

import dev.varve.fault.Fault;
import dev.varve.keys.KeyIndex;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.vector.Coder;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.List;

/** A column of another table, held in memory by that table's key, for reading through a foreign key. */
public final class Lookup {
    private final Column local;
    private final Column joined;
    private final KeyIndex keys;
    private final Vec[] values;

    /** The address in {@link #values} for each key, and last that of a null for rows that match none. */
    private final int[] addresses;

    /**
     * Reads and closes blocks of a key and a value. Of the rows with one key, the last counts.
     *
     * @param joined the column that this stands for, with an id that no stored column has
     */
    public Lookup(Column local, Column joined, Blocks foreign, MemoryLimit limit, Arena arena) {
        this.local = local;
        this.joined = joined;
        this.keys = new KeyIndex(List.of(local.type()), arena);
        KeyIndex.Probe probe = keys.probe();
        MemoryTable table = new MemoryTable(List.of(joined), null, arena);
        int[] found = new int[16];
        try (foreign) {
            for (Block next = foreign.next(); next != null; next = foreign.next()) {
                try (Block block = next) {
                    Vec[] key = {block.vecs()[0]};
                    Vec[] value = {block.vecs()[1]};
                    for (int row = 0; row < block.rows(); row++) {
                        if (!key[0].isNull(row)) {
                            int index = probe.add(key, row);
                            found = index + 1 < found.length ? found : Arrays.copyOf(found, 2 * found.length);
                            table.append(value, row, row + 1);
                            found[index] = table.lastAddress();
                        }
                    }
                }
                long heap = keys.size() * KeyIndex.heapBytesPerKey(List.of(local.type())) + table.heapBytes();
                if (table.isFull() || !limit.fits(arena.bytes(), heap)) {
                    throw Fault.request("'" + joined.name() + "' is too large to hold in memory for a foreign key;"
                            + " raise sortLimitGB or the JVM's heap");
                }
            }
        }
        table.append(new Vec[] {Vec.nulls(joined.type(), 1)}, 0, 1);
        found[keys.size()] = table.lastAddress();
        this.addresses = found;
        this.values = table.view().blocks(joined);
    }

    public Column joined() {
        return joined;
    }

    Vec dictionary() {
        return values[0].dictionary();
    }

    /** Reads the joined column for one thread. A vector is valid until the next is read. */
    final class Reader {
        private final KeyIndex.Probe probe = keys.probe();
        private final VecBuilder builder;
        private int[] picked = {};
        private int block = -1;
        private Vec vec;

        Reader(Arena arena) {
            builder = values[0].isCoded()
                    ? VecBuilder.coded(joined.type(), Coder.unchanged(dictionary()), arena)
                    : VecBuilder.of(joined.type(), arena);
            vec = builder.build();
        }

        Vec read(Rows rows, int wanted) {
            if (block != wanted) {
                Vec[] key = {rows.block(local, wanted)};
                int count = key[0].rows();
                picked = picked.length < count ? new int[count] : picked;
                probe.findAll(key, picked);
                for (int row = 0; row < count; row++) {
                    picked[row] = addresses[picked[row] == KeyIndex.ABSENT ? keys.size() : picked[row]];
                }
                builder.clear();
                builder.gather(values, picked, count);
                vec = builder.build();
                block = wanted;
            }
            return vec;
        }
    }
}
