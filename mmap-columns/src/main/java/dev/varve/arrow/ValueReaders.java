package dev.varve.arrow;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Utf8;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BaseLargeVariableWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;

/** Reads any Arrow vector that can stand for a column type, a value at a time. This is the general, slower way in. */
final class ValueReaders {
    /** Appends one value, or throws a {@link Misfit}. */
    @FunctionalInterface
    interface ValueReader {
        void read(int index, VecBuilder into);
    }

    private final DictionaryProvider dictionaries;
    private final Conversions conversions;
    private final Arena arena;

    ValueReaders(DictionaryProvider dictionaries, Conversions conversions, Arena arena) {
        this.dictionaries = dictionaries;
        this.conversions = conversions;
        this.arena = arena;
    }

    static boolean isExact(ArrowType given, ColumnType type) {
        ArrowType wanted = ArrowTypes.arrowType(type);
        return (given instanceof ArrowType.Timestamp a && wanted instanceof ArrowType.Timestamp b)
                ? a.getUnit() == b.getUnit()
                : given.equals(wanted);
    }

    ValueReader of(FieldVector vector, ColumnType type) {
        if (vector instanceof ExtensionTypeVector<?> extension) {
            return of(extension.getUnderlyingVector(), type);
        }
        DictionaryEncoding encoding = vector.getField().getDictionary();
        ValueReader present = encoding != null && vector instanceof BaseIntVector codes
                ? decoding(codes, encoding, type)
                : plain(vector, type);
        return (index, into) -> {
            if (vector.isNull(index)) {
                into.appendNull();
            } else {
                present.read(index, into);
            }
        };
    }

    private ValueReader decoding(BaseIntVector codes, DictionaryEncoding encoding, ColumnType type) {
        org.apache.arrow.vector.dictionary.Dictionary dictionary = dictionaries.lookup(encoding.getId());
        if (dictionary == null) {
            throw new Misfit("it is dictionary-encoded, and dictionary " + encoding.getId() + " was not given");
        }
        ValueReader entries = of(dictionary.getVector(), type);
        int size = dictionary.getVector().getValueCount();
        return (index, into) -> {
            long code = codes.getValueAsLong(index);
            if (code < 0 || code >= size) {
                throw new Misfit("code " + code + " is outside its dictionary of " + size);
            }
            entries.read((int) code, into);
        };
    }

    private ValueReader plain(FieldVector vector, ColumnType type) {
        ArrowType given = vector.getField().getType();
        String mismatch = "Arrow's " + given + " is not a " + type.qName() + ", which is " + ArrowTypes.arrowType(type);
        if (conversions == Conversions.NONE && !isExact(given, type)) {
            throw new Misfit(mismatch + ", and enforceSchema allows no conversion");
        }
        if (vector instanceof NullVector) {
            return (index, into) -> into.appendNull();
        }
        Optional<ValueReader> reader = type.layout() == Layout.LIST
                ? lists(vector, type)
                : type.isWord() ? WordReaders.of(vector, type) : bytes(vector, type);
        return reader.orElseThrow(() -> new Misfit(mismatch));
    }

    private Optional<ValueReader> lists(FieldVector vector, ColumnType type) {
        IntToLongFunction offset;
        if (vector instanceof LargeListVector large) {
            offset = index -> large.getOffsetBuffer().getLong((long) index * Long.BYTES);
        } else if (vector instanceof ListVector list) {
            offset = list::getElementStartIndex;
        } else if (vector instanceof FixedSizeListVector fixed) {
            offset = fixed::getElementStartIndex;
        } else {
            return Optional.empty();
        }
        FieldVector child = vector.getChildrenFromFields().get(0);
        ValueReader elements = of(child, type.element());
        return Optional.of((index, into) -> {
            long start = offset.applyAsLong(index);
            long end = offset.applyAsLong(index + 1);
            if (start < 0 || end < start || end > child.getValueCount()) {
                throw new Misfit("the list's offsets do not fit its elements");
            }
            for (int element = (int) start; element < end; element++) {
                elements.read(element, into.elements());
            }
            into.endList();
        });
    }

    private Optional<ValueReader> bytes(FieldVector vector, ColumnType type) {
        boolean text = switch (vector.getField().getType().getTypeID()) {
            case Utf8, LargeUtf8, Utf8View -> true;
            default -> false;
        };
        Optional<IntFunction<ByteBuffer>> source = text == type.isText() ? byteSource(vector) : Optional.empty();
        return source.map(values -> (index, into) -> {
            ByteBuffer value = values.apply(index);
            int length = value.limit();
            if (length == 0 && type.layout() == Layout.CODED) {
                into.appendNull();
                return;
            }
            if (text) {
                ValueRules.checkText(type, value, 0, length);
            } else if (type == ColumnType.GUID && length != type.width()) {
                throw new Misfit("a guid has 16 bytes, and this has " + length);
            }
            into.appendBytes(value, 0, length);
        });
    }

    private Optional<IntFunction<ByteBuffer>> byteSource(FieldVector vector) {
        if (vector instanceof BaseVariableWidthVector small) {
            return Optional.of(index ->
                    ArrowBuffers.view(small.getDataBuffer(), small.getStartOffset(index), small.getValueLength(index)));
        }
        if (vector instanceof BaseLargeVariableWidthVector large) {
            return Optional.of(index -> ArrowBuffers.view(
                    large.getDataBuffer(),
                    large.getOffsetBuffer().getLong((long) index * Long.BYTES),
                    large.getValueLength(index)));
        }
        if (vector instanceof FixedSizeBinaryVector fixed) {
            long width = fixed.getByteWidth();
            return Optional.of(index -> ArrowBuffers.view(fixed.getDataBuffer(), index * width, width));
        }
        if (vector instanceof VariableWidthFieldVector views) {
            Buffer copy = new Buffer(arena);
            return Optional.of(index -> {
                byte[] value = views.get(index);
                return Buffer.slice(copy.reserve(value.length).put(0, value), 0, value.length);
            });
        }
        return Optional.empty();
    }
}
