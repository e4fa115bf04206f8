package dev.varve.formats.kdb;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * A table being serialised for q. A message starts with its length, and has each column whole, so all of it is held.
 */
public final class QTable {
    private final List<Column> columns;
    private final List<Bytes> contents;
    private final List<Optional<QValues>> writers;
    private final long mostBytes;
    private int rows;

    public QTable(List<Column> columns, ZoneId zone, long mostBytes) {
        this.columns = columns;
        this.mostBytes = mostBytes;
        this.contents = columns.stream().map(column -> new Bytes()).toList();
        this.writers = columns.stream()
                .map(column -> column.type().layout() == Layout.VARIABLE
                        ? Optional.<QValues>empty()
                        : Optional.of(new QValues(simple(column.type()), zone)))
                .toList();
    }

    /** A vector for each column. Symbols and chars may come as strings. */
    public void add(Vec[] block) {
        long room = mostBytes - bytes();
        for (int c = 0; c < block.length; c++) {
            Bytes out = contents.get(c);
            long end = out.size() + room;
            try {
                for (int row = 0; row < block[c].rows() && out.size() <= end; row++) {
                    write(c, block[c], row, out);
                }
            } catch (Misfit misfit) {
                throw Fault.request("column " + Visible.excerpt(columns.get(c).name()) + ": " + misfit.getMessage());
            }
            room = end - out.size();
        }
        if (room < 0) {
            throw Fault.request("the result is longer than the " + mostBytes
                    + " bytes that a q message may be; ask for less, or use HTTP");
        }
        rows += block[0].rows();
    }

    public long bytes() {
        return contents.stream().mapToLong(Bytes::size).sum();
    }

    void writeTo(QWriter writer, Bytes out) {
        out.add(QType.TABLE);
        out.add(0);
        out.add(QType.DICTIONARY);
        writer.symbols(columns.stream().map(Column::name).toList());
        QWriter.start(QType.LIST, columns.size(), out);
        for (int c = 0; c < columns.size(); c++) {
            Layout layout = columns.get(c).type().layout();
            QWriter.start(
                    layout == Layout.LIST || layout == Layout.VARIABLE
                            ? QType.LIST
                            : simple(columns.get(c).type()).number,
                    rows,
                    out);
            out.add(contents.get(c));
        }
    }

    /** A null list is an empty one. */
    private void write(int c, Vec vec, int row, Bytes out) {
        ColumnType type = columns.get(c).type();
        if (type == ColumnType.MIXED) {
            writeMixed(vec, row, out);
        } else if (type.layout() == Layout.VARIABLE) {
            QWriter.start(simple(type).number, vec.isNull(row) ? 0 : vec.length(row), out);
            if (!vec.isNull(row)) {
                QValues.copy(vec, row, out);
            }
        } else if (type.layout() == Layout.LIST) {
            QWriter.start(simple(type).number, vec.offset(row + 1) - vec.offset(row), out);
            for (int element = vec.offset(row); element < vec.offset(row + 1); element++) {
                writers.get(c).orElseThrow().write(vec.elements(), element, out);
            }
        } else {
            writers.get(c).orElseThrow().write(vec, row, out);
        }
    }

    /** Other entrances take any bytes for a mixed value, and wrong ones would spoil the rest of the message. */
    private static void writeMixed(Vec vec, int row, Bytes out) {
        byte[] object = vec.isNull(row) ? Atoms.GENERIC_NULL : new byte[vec.length(row)];
        if (!vec.isNull(row)) {
            vec.bytes().get(vec.start(row), object);
            try {
                Serial.normalise("a value", object, ByteOrder.LITTLE_ENDIAN);
            } catch (Fault fault) {
                throw new Misfit("a value is not a serialised q object");
            }
        }
        out.add(object, 0, object.length);
    }

    private static QType simple(ColumnType type) {
        return QType.valueOf(
                (type.layout() == Layout.LIST || type.layout() == Layout.VARIABLE ? type.element() : type).name());
    }
}
