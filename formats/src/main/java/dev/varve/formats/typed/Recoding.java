package dev.varve.formats.typed;

import dev.varve.arrow.Conversions;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.BadText;
import dev.varve.formats.text.FloatText;
import dev.varve.formats.text.Notation;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Converts a column by way of its text, where the engine's own conversions between Arrow types do not reach: text or
 * numbers to times, decimals to numbers, wall times to instants.
 */
final class Recoding {
    private final Column column;
    private final ColumnBuilder builder;

    Recoding(Column column, Notation notation) {
        this.column = column;
        this.builder = ColumnBuilder.of(column.type(), notation.orPoint());
    }

    static boolean isNeeded(
            Field field, ColumnType natural, ColumnType wanted, Notation notation, Conversions conversions) {
        if (NaturalTypes.isList(field) != (wanted.layout() == Layout.LIST)) {
            return NaturalTypes.storage(field) instanceof ArrowType.Null
                    || (natural.isText() && conversions != Conversions.NONE);
        }
        Field leaf = NaturalTypes.leaf(field);
        ArrowType given = NaturalTypes.storage(leaf);
        ColumnType from = natural.layout() == Layout.LIST ? natural.element() : natural;
        ColumnType to = wanted.layout() == Layout.LIST ? wanted.element() : wanted;
        if (given instanceof ArrowType.Timestamp time
                && (time.getTimezone() == null || time.getTimezone().isEmpty())) {
            return to.isInstant() && !notation.zone().normalized().equals(ZoneOffset.UTC);
        }
        if (conversions == Conversions.NONE && natural != wanted) {
            return false;
        }
        if (given instanceof ArrowType.Null
                || given instanceof ArrowType.Decimal
                || leaf.getMetadata().containsKey(TypedFile.INSTANTS_KEY)) {
            return true;
        }
        if (from.isText()) {
            return !to.isText() || !notation.nulls().isEmpty();
        }
        if (from.isInteger() || from.isFloating()) {
            return to.isInstant()
                    || to.isDuration()
                    || to.isText()
                    || (from.isInteger() && to == ColumnType.BOOLEAN)
                    || !notation.nulls().isEmpty();
        }
        return from == ColumnType.BYTES && to.isText();
    }

    /** A row that does not fit holds a null, and is reported with its cause. */
    FieldVector apply(Cells cells, int rows, BiConsumer<Integer, String> bad, BufferAllocator allocator) {
        builder.truncate(0);
        for (int row = 0; row < rows; row++) {
            try {
                add(cells, row, builder);
            } catch (BadText | BadRow e) {
                builder.truncate(row);
                builder.addNull();
                bad.accept(row, String.valueOf(e.getMessage()));
            }
        }
        return builder.build(Target.field(column), allocator);
    }

    /** A float stands for the shortest decimal that reads as it. */
    static boolean fitsAFloat(BigDecimal decimal, ColumnType type) {
        String shortest = type == ColumnType.REAL
                ? FloatText.ofReal(decimal.floatValue())
                : FloatText.ofFloat(decimal.doubleValue());
        return !shortest.endsWith("Infinity") && new BigDecimal(shortest).compareTo(decimal) == 0;
    }

    private static void add(Cells cells, int row, ColumnBuilder into) {
        if (cells.isNull(row)) {
            into.addNull();
        } else if (cells.isList()) {
            cells.elementsOf(row).forEach(element -> add(cells.elements(), element, into.elements()));
            into.endList();
        } else {
            Optional<BigDecimal> decimal = into.type().isFloating() ? cells.decimal(row) : Optional.empty();
            if (decimal.isPresent() && !fitsAFloat(decimal.get(), into.type())) {
                throw new BadRow(decimal.get().toPlainString() + " has more digits than a "
                        + into.type().qName() + " holds; a string column would keep them");
            }
            byte[] text = cells.bytes(row);
            into.add(text, 0, text.length);
        }
    }
}
