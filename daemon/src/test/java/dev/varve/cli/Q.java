package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.codec.Codec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes kdb+ objects and files for tests. Each method gives bytes. */
final class Q {
    private Q() {}

    static byte[] join(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Object part : parts) {
            out.writeBytes(
                    part instanceof byte[] bytes
                            ? bytes
                            : part instanceof String text
                                    ? text.getBytes(UTF_8)
                                    : new byte[] {((Number) part).byteValue()});
        }
        return out.toByteArray();
    }

    static byte[] numbers(int width, long... values) {
        ByteBuffer out = ByteBuffer.allocate(values.length * width + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, values.length).forEach(i -> out.putLong(i * width, values[i]));
        return Arrays.copyOf(out.array(), values.length * width);
    }

    static byte[] floats(double... values) {
        return numbers(
                8, Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray());
    }

    static byte[] vector(int type, int count, byte[] values) {
        return join(type, 0, numbers(4, count), values);
    }

    static byte[] longs(int type, long... values) {
        return vector(type, values.length, numbers(8, values));
    }

    static byte[] symbols(String... names) {
        return vector(
                11,
                names.length,
                join(Arrays.stream(names).map(name -> name + "\0").toArray()));
    }

    static byte[] symbol(String name) {
        return join(-11, name, 0);
    }

    static byte[] string(String text) {
        return vector(10, join(text).length, join(text));
    }

    static byte[] list(byte[]... items) {
        return vector(0, items.length, join((Object[]) items));
    }

    static byte[] table(byte[] names, byte[]... columns) {
        return join(98, 0, 99, names, list(columns));
    }

    static byte[] flat(byte[] object) {
        return join(0xFF, 1, object);
    }

    static byte[] log(byte[]... records) {
        return join(0xFF, 1, list(), join((Object[]) records));
    }

    static byte[] update(String table, byte[] data) {
        return list(symbol("upd"), symbol(table), data);
    }

    /** With a count of zero, as many real ones have. */
    static byte[] column(int type, byte[] values) {
        return join(0xFE, 0x20, type, new byte[13], values);
    }

    /** Parted, and so with a count and then an index that must be passed over. */
    static byte[] enumeration(long... indexes) {
        return join(page("sym", 20, 3, indexes.length), numbers(8, indexes), numbers(8, -1, 99, -1));
    }

    static byte[] oldEnumeration(long... indexes) {
        return join(0xFE, "sym", new byte[20], numbers(4, indexes));
    }

    static byte[] page(String domain, int type, int attribute, long count) {
        return join(
                Arrays.copyOf(join(0xFD, 0x20, new byte[14], domain), 4080),
                0xFD,
                0,
                type,
                attribute,
                new byte[4],
                numbers(8, count));
    }

    /** In blocks of 4 KiB, of which the second is stored as it is. */
    static byte[] zipped(byte[] plain, int algorithm) {
        Codec codec =
                Codec.named(List.of("qipc", "gzip", "snappy", "lz4hc", "zstd").get(algorithm - 1), 1);
        List<byte[]> blocks = new ArrayList<>();
        List<byte[]> entries = new ArrayList<>();
        for (int from = 0; from < plain.length; from += 4096) {
            byte[] block = Arrays.copyOfRange(plain, from, Math.min(plain.length, from + 4096));
            byte[] room = new byte[Codec.roomFor(block.length)];
            byte[] tokens = Arrays.copyOf(room, codec.compress(block, block.length, room));
            boolean raw = blocks.size() == 1;
            blocks.add(
                    raw
                            ? block
                            : algorithm == 1
                                    ? join(1, 0, 1, 0, numbers(4, tokens.length + 12L, block.length + 8L), tokens)
                                    : tokens);
            entries.add(numbers(4, blocks.get(blocks.size() - 1).length, raw ? 0 : algorithm));
        }
        byte[] body = join("kxzipped", join(blocks.toArray()));
        return join(
                body,
                numbers(4, 3, algorithm),
                numbers(8, plain.length, body.length, 4096),
                join(entries.toArray()),
                numbers(8, blocks.size()));
    }

    static Path write(Path file, byte[] bytes) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.write(file, bytes);
    }

    /** Takes each file's name and then its bytes. */
    static void splay(Path folder, Object... files) throws IOException {
        List<String> columns = new ArrayList<>();
        for (int i = 0; i < files.length; i += 2) {
            write(folder.resolve((String) files[i]), (byte[]) files[i + 1]);
            columns.add((String) files[i]);
        }
        write(
                folder.resolve(".d"),
                flat(symbols(
                        columns.stream().filter(name -> !name.endsWith("#")).toArray(String[]::new))));
    }

    /**
     * Two dates of a table with every kind of column file, and a keyed flat table. The second date has one column more.
     */
    static Path database(Path root) throws IOException {
        write(root.resolve("sym"), flat(symbols("", "A", "B")));
        splay(
                root.resolve("2000.01.02/trade"),
                "time",
                column(12, numbers(8, 86_400_000_000_001L, 86_400_000_000_002L)),
                "sym",
                oldEnumeration(2, 1),
                "note",
                column(87, numbers(8, 2, 2)),
                "note#",
                join("hi"),
                "any",
                flat(list(join(-7, numbers(8, 1)), symbols("x"))));
        byte[] heap = join(
                page("", 4, 0, 0),
                0x89,
                3,
                "abc",
                0x89,
                0,
                0x74,
                numbers(4, 0),
                new byte[4],
                0xFB,
                0,
                77,
                0,
                numbers(4, 1),
                numbers(8, 1, 0));
        splay(
                root.resolve("2000.01.03/trade"),
                "time",
                zipped(column(12, numbers(8, 172_800_000_000_000L, 172_800_000_000_005L)), 1),
                "sym",
                zipped(enumeration(1, Long.MIN_VALUE), 2),
                "note",
                join(page("", 77, 0, 2), numbers(8, 0, 5)),
                "note#",
                heap,
                "any",
                join(page("", 77, 0, 2), numbers(8, 7, 16)),
                "any#",
                heap,
                "any##",
                flat(symbols("y")),
                "size",
                column(6, numbers(4, 7, Integer.MIN_VALUE)));
        write(
                root.resolve("ref"),
                flat(join(
                        99,
                        table(symbols("sym"), join(21, "sym", 0, 0, numbers(4, 2, 1, 2))),
                        table(symbols("bids"), list(vector(9, 1, floats(1.5)), list())))));
        return root;
    }
}
