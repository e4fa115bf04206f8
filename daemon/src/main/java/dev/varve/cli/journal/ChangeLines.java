package dev.varve.cli.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.archive.Intent;
import dev.varve.archive.Playback;
import dev.varve.daemon.service.JsonText;
import dev.varve.formats.output.OutputFormat;
import dev.varve.journal.Entry;
import dev.varve.memory.Shared;
import dev.varve.pipeline.Blocks;
import dev.varve.query.Answer;
import dev.varve.query.AnswerReader;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Writes changes as JSON Lines: one for each row that was appended or loaded, and one for each overwrite and each
 * delete.
 */
public final class ChangeLines implements Playback {
    private final OutputStream out;
    private final Predicate<String> wanted;
    private final BufferAllocator allocator;

    /** {@code wanted} takes a table's name. */
    public ChangeLines(OutputStream out, Predicate<String> wanted, BufferAllocator allocator) {
        this.out = out;
        this.wanted = wanted;
        this.allocator = allocator;
    }

    @Override
    public void append(Entry entry) {
        entry.parts().forEach(part -> rows(entry, "append", part));
    }

    @Override
    public void load(Entry marker, Intent.Loading intent, Consumer<Consumer<Entry.Part>> rows) {
        if (wanted.test(intent.table())) {
            if (intent.overwrites()) {
                write(start(marker, "overwrite", intent.table()) + "}\n");
            }
            rows.accept(part -> rows(marker, "load", part));
        }
    }

    @Override
    public void delete(Entry marker, Intent.Deleting intent) {
        if (wanted.test(intent.table())) {
            write(start(marker, "delete", intent.table()) + ",\"request\":" + JsonText.of(spelt(intent.arguments()))
                    + "}\n");
        }
    }

    private void rows(Entry entry, String change, Entry.Part part) {
        if (!wanted.test(part.name()) || part.rows().blockCount() == 0) {
            return;
        }
        try (ArrowReader rows = reader(part.rows())) {
            long unused = OutputFormat.JSONL.write(
                    rows, new Framing(out, (start(entry, change, part.name()) + ",\"row\":").getBytes(UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ArrowReader reader(MemoryRows rows) {
        Iterator<Vec[]> blocks = IntStream.range(0, rows.blockCount())
                .mapToObj(block -> rows.block(rows.columns(), block))
                .iterator();
        return new AnswerReader(
                Answer.of(rows.columns(), ZoneOffset.UTC, Blocks.of(blocks, Shared.of(List.of()))), allocator);
    }

    private static String start(Entry entry, String change, String table) {
        return "{\"position\":" + entry.position() + ",\"time\":" + JsonText.of(entry.time()) + ",\"change\":\""
                + change + "\",\"table\":" + JsonText.of(table);
    }

    private static @Nullable Object spelt(@Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            Map<Object, @Nullable Object> all = new LinkedHashMap<>();
            members.forEach((key, member) -> all.put(key, spelt(member)));
            return all;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(ChangeLines::spelt).toList();
        }
        return value == null || value instanceof Number || value instanceof Boolean
                ? value
                : value instanceof byte[] bytes ? "0x" + HexFormat.of().formatHex(bytes) : value.toString();
    }

    private void write(String text) {
        try {
            out.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes each line the last member of an object. */
    private static final class Framing extends FilterOutputStream {
        private final byte[] start;
        private boolean within;

        Framing(OutputStream out, byte[] start) {
            super(out);
            this.start = start;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int from = offset, to = offset; from < offset + length; from = to) {
                while (to < offset + length && bytes[to] != '\n') {
                    to++;
                }
                out.write(start, 0, within ? 0 : start.length);
                out.write(bytes, from, to - from);
                within = to == offset + length;
                if (!within) {
                    out.write('}');
                    out.write(bytes[to++]);
                }
            }
        }

        @Override
        public void write(int one) throws IOException {
            write(new byte[] {(byte) one}, 0, 1);
        }

        @Override
        public void flush() {}
    }
}
