package dev.varve.formats.input;

import dev.varve.formats.read.Batches;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;

/** Files or messages, opened one after another. */
interface Sources extends Closeable {
    Optional<Batches> next() throws IOException;

    /** The name of what was last opened. */
    String current();

    default double fractionRead() {
        return 0;
    }

    static Sources ofFiles(
            List<Input> inputs, Target target, ReadOptions options, OnBadRow onBadRow, BufferAllocator allocator) {
        Contents contents = new Contents(inputs);
        return new Sources() {
            @Override
            public Optional<Batches> next() throws IOException {
                Optional<Content> content = contents.next();
                return content.isEmpty()
                        ? Optional.empty()
                        : Optional.of(new FileRows(content.get(), target, options, onBadRow, allocator));
            }

            @Override
            public String current() {
                return contents.current();
            }

            @Override
            public double fractionRead() {
                return contents.fractionRead();
            }

            @Override
            public void close() throws IOException {
                contents.close();
            }
        };
    }
}
