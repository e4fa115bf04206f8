package dev.varve.formats.parquet;

import dev.varve.formats.parquet.encoding.Packed;
import dev.varve.formats.parquet.encoding.RunReader;
import dev.varve.formats.parquet.encoding.RunWriter;
import dev.varve.formats.text.Bytes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/**
 * Parquet's repetition and definition levels, which say where a block's nulls and lists are. A scalar's definition is 0
 * for null and 1 for a value. A list has a level for each element, or one if it has none.
 */
final class Levels {
    private static final int NULL_LIST = 0;
    private static final int EMPTY_LIST = 1;
    private static final int NULL_ELEMENT = 2;
    private static final int ELEMENT = 3;

    private final int count;
    private final int[] repetitions;
    private final int[] definitions;

    private Levels(int count, int[] repetitions, int[] definitions) {
        this.count = count;
        this.repetitions = repetitions;
        this.definitions = definitions;
    }

    /** Writes a block's levels, each kind after its length, and returns their number. */
    static int write(Vec block, Bytes out) {
        if (block.type().layout() != Layout.LIST) {
            if (block.validity() == null) {
                withLength(out, () -> RunWriter.repeat(1, block.rows(), 1, out));
            } else {
                writeRuns(out, 1, block.rows(), row -> block.isNull(row) ? 0 : 1);
            }
            return block.rows();
        }
        BitSet startsRow = new BitSet();
        byte[] definitions = new byte[block.rows() + block.offset(block.rows())];
        int count = 0;
        for (int row = 0; row < block.rows(); row++) {
            startsRow.set(count);
            if (block.offset(row) == block.offset(row + 1)) {
                definitions[count++] = (byte) (block.isNull(row) ? NULL_LIST : EMPTY_LIST);
            }
            for (int element = block.offset(row); element < block.offset(row + 1); element++) {
                definitions[count++] = (byte) (block.elements().isNull(element) ? NULL_ELEMENT : ELEMENT);
            }
        }
        writeRuns(out, 1, count, i -> startsRow.get(i) ? 0 : 1);
        writeRuns(out, 2, count, i -> definitions[i]);
        return count;
    }

    /** Moves past a page's levels. Those of a scalar block whose statistics show no null are not decoded. */
    static Levels read(ByteBuffer page, ColumnType type, int count, Stats stats) {
        if (type.layout() == Layout.LIST) {
            return new Levels(count, readRuns(page, 1, count), readRuns(page, 2, count));
        }
        return new Levels(count, new int[0], readRuns(page, 1, stats.nulls() == 0 ? 0 : count));
    }

    /** How many values the page stores. */
    int present() {
        int level = repetitions.length == 0 ? 1 : ELEMENT;
        return definitions.length == 0
                ? count
                : (int) Arrays.stream(definitions).filter(d -> d == level).count();
    }

    /** Puts the nulls and lists back around the page's values. */
    Vec spread(Vec values, Supplier<VecBuilder> builder) {
        if (definitions.length == 0) {
            return values;
        }
        VecBuilder out = builder.get();
        VecBuilder leaf = repetitions.length == 0 ? out : out.elements();
        int present = repetitions.length == 0 ? 1 : ELEMENT;
        for (int i = 0, next = 0; i < count; i++) {
            if (definitions[i] == present) {
                leaf.append(values, next, ++next);
            } else if (definitions[i] == present - 1) {
                leaf.appendNull();
            }
            if (leaf != out && definitions[i] == NULL_LIST) {
                out.appendNull();
            } else if (leaf != out && (i + 1 == count || repetitions[i + 1] == 0)) {
                out.endList();
            }
        }
        return out.build();
    }

    private static void writeRuns(Bytes out, int bits, int count, IntUnaryOperator level) {
        int[] levels = new int[count];
        Arrays.setAll(levels, level);
        withLength(out, () -> RunWriter.write(levels, count, bits, out));
    }

    private static void withLength(Bytes out, Runnable content) {
        int start = out.extend(Integer.BYTES);
        content.run();
        ByteBuffer.wrap(out.array()).order(ByteOrder.LITTLE_ENDIAN).putInt(start, out.size() - start - Integer.BYTES);
    }

    private static int[] readRuns(ByteBuffer page, int bits, int count) {
        RunReader runs = new RunReader(Packed.take(page, page.getInt()), bits);
        int[] levels = new int[count];
        Arrays.setAll(levels, i -> runs.next());
        return levels;
    }
}
