package dev.varve.aggregate;

import static java.util.Objects.requireNonNull;

import dev.varve.pipeline.Input;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Wave;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Goes back to rows by reference, for one thread, keeping a few inputs open. A reference is an input's number above a
 * row's number, so references order as rows arrived wherever the sort columns tie.
 */
final class RowFinder implements AutoCloseable {
    static final long NONE = -1;

    private static final int MOST_OPEN = 32;

    private final Selector selector;
    private final List<Input> inputs;
    private final List<Column> order;
    private final LinkedHashMap<Integer, Source.Opened> open = new LinkedHashMap<>(16, 0.75f, true);

    record Cell(Vec vec, int row) {}

    RowFinder(Selector selector, List<Input> inputs) {
        this.selector = selector;
        this.inputs = inputs;
        this.order = selector.table().canonicalOrder();
    }

    static long reference(Wave.Morsel block, int row) {
        return ((long) block.input() << 32) | (block.rows().blockStart(block.block()) + row);
    }

    static int input(long reference) {
        return (int) (reference >>> 32);
    }

    Table table() {
        return selector.table();
    }

    /** A row's value, which is valid until two more have been asked for. */
    Cell cell(long reference, Column column) {
        Rows rows = rows(input(reference));
        int block = rows.blockOf((int) reference);
        return new Cell(rows.block(column, block), (int) reference - rows.blockStart(block));
    }

    /** Of some ascending references, says that those of one input, from an index on, are about to be read. */
    void expect(long[] references, int from) {
        int input = input(references[from]);
        Rows rows = rows(input);
        IntStream.Builder blocks = IntStream.builder();
        for (int i = from, end = 0; i < references.length && input(references[i]) == input; i++) {
            if ((int) references[i] >= end) {
                int block = rows.blockOf((int) references[i]);
                blocks.add(block);
                end = rows.blockStart(block + 1);
            }
        }
        rows.expect(blocks.build().toArray(), List.of());
    }

    /** By time, then the sort columns, then arrival. */
    int compare(long a, long b) {
        for (Column column : order) {
            Cell first = cell(a, column);
            Cell second = cell(b, column);
            int result = first.vec().compare(first.row(), second.vec(), second.row());
            if (result != 0) {
                return result;
            }
        }
        return Long.compare(a, b);
    }

    @Override
    public void close() {
        open.values().forEach(Source.Opened::close);
        open.clear();
    }

    private Rows rows(int input) {
        Source.Opened opened = open.get(input);
        if (opened == null) {
            if (open.size() == MOST_OPEN) {
                requireNonNull(open.remove(open.keySet().iterator().next())).close();
            }
            opened = selector.open(inputs.get(input).source());
            opened.rows().expect(new int[0], List.of());
            open.put(input, opened);
        }
        return opened.rows();
    }
}
