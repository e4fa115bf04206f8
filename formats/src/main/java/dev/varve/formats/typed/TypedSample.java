package dev.varve.formats.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Sample;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Spelt;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Describes a typed file's columns. Values are read only where they decide a type, or could rule out a partition
 * column.
 */
public final class TypedSample {
    private TypedSample() {}

    public static void take(TypedFile file, ReadOptions options, int mostRows, Sample sample) throws IOException {
        List<Integer> wanted = new ArrayList<>();
        List<Sample.Values> columns = new ArrayList<>();
        for (int index = 0; index < file.fields().size(); index++) {
            Field field = file.fields().get(index);
            if (!options.skips(field.getName())) {
                Sample.Values column = sample.column(field.getName(), options.notationOf(field.getName()));
                Optional<ColumnType> type = NaturalTypes.of(field);
                type.ifPresentOrElse(column::declare, column::addNested);
                if (type.filter(t -> t.layout() != Layout.LIST).isPresent()) {
                    wanted.add(index);
                    columns.add(column);
                }
            }
        }
        int[] fields = wanted.stream().mapToInt(Integer::intValue).toArray();
        for (int left = fields.length == 0 ? 0 : mostRows; left > 0; ) {
            List<FieldVector> vectors = file.next(fields).orElse(List.of());
            if (vectors.isEmpty()) {
                return;
            }
            int rows = Math.min(left, vectors.get(0).getValueCount());
            for (int c = 0; c < vectors.size(); c++) {
                add(file.fields().get(fields[c]), new Cells(vectors.get(c), file.dictionaries()), rows, columns.get(c));
            }
            sample.addRows(rows);
            left -= rows;
        }
    }

    private static void add(Field field, Cells cells, int rows, Sample.Values column) {
        ColumnType type = NaturalTypes.of(field).orElseThrow();
        if (!type.isText()
                && !type.isInstant()
                && type != ColumnType.LONG
                && !(field.getType() instanceof ArrowType.Decimal)) {
            return;
        }
        for (int row = 0; row < rows; row++) {
            try {
                if (!cells.isNull(row)) {
                    String text = new String(cells.bytes(row), UTF_8);
                    boolean fits = type == ColumnType.LONG
                            ? Spelt.couldBe(type, Notation.PLAIN, text)
                            : cells.decimal(row)
                                    .filter(decimal -> !Recoding.fitsAFloat(decimal, type))
                                    .isEmpty();
                    if (!fits || type.isText()) {
                        column.keepAsText();
                    }
                    column.addText(text);
                }
            } catch (BadRow e) {
                // It counts as a null here, and a load will report it.
            }
        }
    }
}
