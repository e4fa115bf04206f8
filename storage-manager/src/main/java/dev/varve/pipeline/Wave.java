package dev.varve.pipeline;

import dev.varve.scan.Scan;
import dev.varve.store.Source;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Rows;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some consecutive inputs that are open together, and the blocks in them that may hold wanted rows. Reading in waves
 * lets threads share one large segment or many small ones, while the number of mappings stays bounded.
 */
public final class Wave implements AutoCloseable {
    private static final int MOST_INPUTS = 64;
    private static final int MOST_COLUMNS = 2048;

    /** A block to scan. {@code input} counts among all the query's inputs. */
    public record Morsel(int input, Source.Opened opened, Scan scan, int block) {
        public Rows rows() {
            return opened.rows();
        }
    }

    private final List<Source.Opened> opened = Collections.synchronizedList(new ArrayList<>());
    private final List<Morsel> morsels;
    private final int end;

    /** Opens the inputs from {@code first} on, as many as suit the table's width. */
    public Wave(Selector selector, List<Input> inputs, int first) {
        int size = Math.max(
                1,
                Math.min(MOST_INPUTS, MOST_COLUMNS / selector.table().columns().size()));
        end = Math.min(inputs.size(), first + size);
        try {
            morsels = Workers.ALL_CORES
                    .map(
                            IntStream.range(first, end).boxed().toList(),
                            index -> open(selector, inputs.get(index), index))
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** In the order of the inputs and of their blocks. */
    public List<Morsel> morsels() {
        return morsels;
    }

    /** The first input of the next wave. */
    public int end() {
        return end;
    }

    @Override
    public void close() {
        opened.forEach(Source.Opened::close);
    }

    private List<Morsel> open(Selector selector, Input input, int index) {
        Source.Opened source = selector.open(input.source());
        opened.add(source);
        Scan scan = new Scan(
                new LiveRows(source.rows(), input.mask()),
                selector.condition(),
                selector.table().time());
        int[] candidates = scan.candidates();
        source.rows().expect(candidates);
        return Arrays.stream(candidates)
                .mapToObj(block -> new Morsel(index, source, scan, block))
                .toList();
    }
}
