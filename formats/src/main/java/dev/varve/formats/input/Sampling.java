package dev.varve.formats.input;

import dev.varve.arrow.Conversions;
import dev.varve.fault.Fault;
import dev.varve.formats.infer.Census;
import dev.varve.formats.infer.Sketch;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Reject;
import dev.varve.formats.read.Target;
import dev.varve.vector.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;

/** Reads the first rows of some inputs, to find what table they make. */
public final class Sampling {
    public static final int MOST_ROWS = 500_000;
    private static final int FEWEST_ROWS_OF_A_FILE = 1_000;

    private Sampling() {}

    /** What a load of the same rows into a proposed table would stop at, if anything. The inputs must be files. */
    public static Optional<String> tryOut(List<Input> inputs, Sketch table, ReadOptions options) {
        List<Column> columns = new ArrayList<>();
        table.columns().forEach(field -> columns.add(new Column(columns.size(), field.name(), field.type())));
        Column time = columns.stream()
                .filter(column -> column.name().equals(table.partitionColumn()))
                .findFirst()
                .orElse(null);
        Rejects first = new Rejects() {
            @Override
            public void add(Reject reject) {
                throw reject.fault();
            }

            @Override
            public void finish() {}
        };
        try (BufferAllocator allocator = new RootAllocator();
                TableRows rows = new TableRows(
                        inputs,
                        new Target(columns, Set.of(), time, Conversions.LOSSLESS),
                        options,
                        first,
                        TableRows.Recall.LAST_BATCH,
                        allocator)) {
            while (rows.count() < MOST_ROWS && rows.loadNextBatch()) {
                // Reading them is the test.
            }
            return Optional.empty();
        } catch (Fault fault) {
            return Optional.of(String.valueOf(fault.getMessage()));
        }
    }

    public static void take(List<Input> inputs, ReadOptions options, Census census) {
        int share = Math.max(FEWEST_ROWS_OF_A_FILE, MOST_ROWS / inputs.size());
        Contents contents = new Contents(inputs);
        try (contents;
                BufferAllocator allocator = new RootAllocator()) {
            for (Optional<Content> next = contents.next();
                    next.isPresent() && census.rows() < MOST_ROWS;
                    next = contents.next()) {
                long before = census.rows();
                next.get().sample(options, share, census, allocator);
                next.get().input().constants().forEach((name, value) -> {
                    if (!options.skips(name)) {
                        census.addConstant(name, options.notationOf(name), value, census.rows() - before);
                    }
                });
                census.endFile();
            }
        } catch (IOException e) {
            throw Contents.unreadable(contents.current(), e);
        }
    }
}
