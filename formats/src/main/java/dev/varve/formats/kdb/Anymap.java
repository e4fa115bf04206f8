package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The heap of a column of lists since kdb+ 3.6: its {@code #} file, and for symbols its {@code ##}. A reference is an offset
 * into the heap in its low 56 bits.
 *
 * <pre>
 * compact item = type + 127 | an atom's value, or a count (one byte) and values; a symbol is an int32
 * full item    = 0xFB | 0 | type | attribute | 4 bytes | count (int64) | values, int64 symbols, or references
 * </pre>
 */
final class Anymap {
    private static final int FULL = 0xFB;
    private static final int COMPACT_BIAS = 127;
    private static final long OFFSET_BITS = (1L << 56) - 1;

    private final Disk disk;
    private final Path column;
    private final Arena arena;
    private @Nullable Cursor heap;
    private @Nullable Domain symbols;

    Anymap(Disk disk, Path column, Arena arena) {
        this.disk = disk;
        this.column = column;
        this.arena = arena;
    }

    /**
     * Serialised. References that go round in a circle meet the limit on depth, and those that fan out the one on size.
     */
    byte[] item(long reference) {
        if (heap == null) {
            heap = new Cursor(disk, sibling("#"));
        }
        Item out = new Item(heap);
        copy(heap, reference, out, 0);
        return out.bytes();
    }

    private void copy(Cursor in, long reference, Item out, int depth) {
        if (depth > Serial.DEEPEST) {
            throw in.damage("objects are nested more than " + Serial.DEEPEST + " deep");
        }
        long start = ColumnFiles.PAGE_BYTES + (reference & OFFSET_BITS);
        int first = in.seek(start).uint8();
        if (first != FULL) {
            int type = first - COMPACT_BIAS;
            int count = type < 0 ? 1 : in.uint8();
            if (type != QType.LIST || count != 0) {
                QType simple = QType.of(Math.abs(type), in);
                values(in, simple, count, Integer.BYTES, type < 0 ? out.int8(type) : out.vector(type, count));
            } else {
                out.vector(QType.LIST, 0);
            }
            return;
        }
        int type = in.seek(start + 2).uint8();
        long count = in.seek(start + Long.BYTES).int64();
        if (type == QType.TABLE || type == QType.DICTIONARY) {
            references(in, 2, (type == QType.TABLE ? out.int8(type).int8(0) : out).int8(QType.DICTIONARY), depth);
        } else if (type == QType.ANYMAP || type == QType.LIST) {
            references(in.require(count, Long.BYTES), count, out.vector(QType.LIST, count), depth);
        } else {
            QType simple = QType.isEnumeration(type) ? QType.SYMBOL : QType.of(type, in);
            values(in.require(count, 1), simple, count, Long.BYTES, out.vector(simple.number, count));
        }
    }

    private void references(Cursor in, long count, Item out, int depth) {
        long first = in.position();
        for (long i = 0; i < count; i++) {
            copy(in, in.seek(first + i * Long.BYTES).int64(), out, depth + 1);
        }
    }

    private void values(Cursor in, QType type, long count, int symbolWidth, Item out) {
        if (type != QType.SYMBOL) {
            out.bytes(in.bytes(count * type.width));
            return;
        }
        for (long i = 0; i < count; i++) {
            if (symbols == null) {
                symbols = new Domain(disk, sibling("##"), Domains.none(), arena);
            }
            out.symbol(symbols.next(in, symbolWidth));
        }
    }

    private Path sibling(String suffix) {
        return column.resolveSibling(column.getFileName() + suffix);
    }
}
