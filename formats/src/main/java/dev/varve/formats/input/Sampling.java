package dev.varve.formats.input;

import dev.varve.formats.infer.Census;
import dev.varve.formats.read.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;

/** Reads the first rows of some inputs, to find what table they make. */
public final class Sampling {
    public static final int MOST_ROWS = 500_000;
    private static final int FEWEST_ROWS_OF_A_FILE = 1_000;

    private Sampling() {}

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
