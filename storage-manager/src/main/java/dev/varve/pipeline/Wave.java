package dev.varve.pipeline;

import dev.varve.scan.Scan;
import dev.varve.segment.Summary;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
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

    /** Each thread keeps two decoded blocks of each input for as long as the wave lasts. */
    private static final int MOST_DECODED_ROWS = 1 << 22;

    /** A block to scan. {@code input} counts among all the query's inputs. */
    public record Morsel(int input, Source.Opened opened, Scan scan, int block) {
        public Rows rows() {
            return opened.rows();
        }
    }

    private final List<Source.Opened> opened = Collections.synchronizedList(new ArrayList<>());
    private final List<Morsel> morsels;
    private final int end;

    /** Opens the inputs from {@code first} on, as many as suit the table's width, for reading some columns. */
    public Wave(Selector selector, List<Input> inputs, int first, List<Column> columns) {
        end = endOf(inputs, first, MOST_COLUMNS / selector.table().columns().size());
        boolean waits = inputs.subList(first, end).stream()
                .anyMatch(input -> input.source().format().equals(Summary.PARQUET));
        try {
            morsels = (waits ? Workers.REQUESTS : Workers.ALL_CORES)
                            .map(
                                    IntStream.range(first, end).boxed().toList(),
                                    index -> open(selector, inputs.get(index), index, columns))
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

    private static int endOf(List<Input> inputs, int first, int most) {
        int last = Math.min(inputs.size(), first + Math.max(1, Math.min(MOST_INPUTS, most)));
        int end = first;
        for (long decoded = 0; end < last && decoded < MOST_DECODED_ROWS; end++) {
            Source source = inputs.get(end).source();
            decoded += source.format().equals(Summary.ARROW)
                    ? 0
                    : Math.min(source.rowCount(), 2L * Vec.MAX_ROWS * Workers.ALL_CORES.threads());
        }
        return end;
    }

    private List<Morsel> open(Selector selector, Input input, int index, List<Column> columns) {
        Source.Opened source = selector.open(input.source());
        opened.add(source);
        Scan scan = new Scan(
                new LiveRows(source.rows(), input.mask()),
                selector.condition(),
                selector.table().time());
        int[] candidates = scan.candidates();
        source.rows().expect(candidates, columns);
        return Arrays.stream(candidates)
                .mapToObj(block -> new Morsel(index, source, scan, block))
                .toList();
    }
}
