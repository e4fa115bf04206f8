package dev.varve.pipeline;

import dev.varve.fault.Fault;
import dev.varve.keys.KeyIndex;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.type.ColumnType;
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
    private static final long MOST_BLOCK_BYTES = 256L << 20;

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

    Column local() {
        return local;
    }

    Vec dictionary() {
        return values[0].dictionary();
    }

    /** Finds the values of keys, for one thread. */
    final class Finder {
        private final KeyIndex.Probe probe = keys.probe();
        private int[] picked = {};

        ColumnType type() {
            return joined.type();
        }

        /** Where, among some rows of keys, a block of their values must end. */
        int reach(Vec key, int from, int to) {
            Vec[] column = {key};
            return type().isWord()
                    ? to
                    : MemoryTable.blockEnd(from, to, row -> bytesAt(addressOf(probe.find(column, row))));
        }

        void append(Vec key, VecBuilder into) {
            picked = picked.length < key.rows() ? new int[key.rows()] : picked;
            probe.findAll(new Vec[] {key}, picked);
            long bytes = 0;
            for (int row = 0; row < key.rows(); row++) {
                picked[row] = addressOf(picked[row]);
                bytes += values[0].isCoded() ? 0 : bytesAt(picked[row]);
            }
            if (bytes > MOST_BLOCK_BYTES && key.rows() > 1) {
                throw Fault.request("the values of '" + joined.name()
                        + "' are too long to filter, group or aggregate through a foreign key: " + key.rows()
                        + " rows would take " + (bytes >> 20) + " MiB, and the limit is " + (MOST_BLOCK_BYTES >> 20)
                        + " MiB; query its own table");
            }
            into.gather(values, picked, key.rows());
        }

        private int addressOf(int key) {
            return addresses[key == KeyIndex.ABSENT ? keys.size() : key];
        }

        private long bytesAt(int address) {
            return values[address >>> Vec.ROW_BITS].speltBytes(address & Vec.ROW_MASK);
        }
    }

    /** Reads the joined column for one thread. A vector is valid until the next is read. */
    final class Reader {
        private final Finder finder = new Finder();
        private final VecBuilder builder;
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
                builder.clear();
                finder.append(rows.block(local, wanted), builder);
                vec = builder.build();
                block = wanted;
            }
            return vec;
        }
    }
}
