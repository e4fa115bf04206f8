package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the columns of serialised tables, without reading their values: those of flat files and of a log's records. */
final class Flat {
    private static final int MOST_COLUMNS = 10_000;

    /** Columns in order. A log's may have no names. */
    record Columns(List<String> names, List<KdbColumn> columns, int keys) {}

    private Flat() {}

    /** Whether the next object is a table, keyed or not. The cursor stays where it is. */
    static boolean isTable(Cursor in) {
        long start = in.position();
        int type = in.int8();
        boolean table = type == QType.TABLE || (isDictionary(type) && in.int8() == QType.TABLE);
        in.seek(start);
        return table;
    }

    /**
     * Reads a table, a dictionary of columns, or a list of them. Where any is an atom, all are the values of one row.
     */
    static Columns read(Cursor in, Domains domains) {
        long start = in.position();
        int type = in.int8();
        if (isDictionary(type) && isTable(in)) {
            Columns keys = table(in, domains);
            Columns rest = table(in, domains);
            return new Columns(
                    Stream.concat(keys.names().stream(), rest.names().stream()).toList(),
                    Stream.concat(keys.columns().stream(), rest.columns().stream())
                            .toList(),
                    keys.names().size());
        }
        if (type == QType.TABLE) {
            return table(in.seek(start), domains);
        }
        return isDictionary(type) ? named(in, domains) : new Columns(List.of(), list(in.seek(start), domains), 0);
    }

    /** Reads past a vector or a general list. */
    static KdbColumn column(Cursor in, Domains domains) {
        long start = in.position();
        Serial.skip(in);
        long end = in.position();
        int type = in.seek(start).int8();
        byte[] domain = QType.isEnumeration(type) ? in.symbol() : new byte[0];
        if (type < 0 || type >= QType.ANYMAP) {
            throw in.damage("an object of type " + type + " is not a column");
        }
        int attribute = in.uint8();
        int rows = in.int32();
        KdbColumn column = QType.isEnumeration(type)
                ? KdbColumn.Simple.enumerated(in, () -> domains.named(domain, in), Integer.BYTES, rows, attribute)
                : type == QType.LIST
                        ? items(in, rows, domains)
                        : KdbColumn.Simple.at(in, QType.of(type, in), rows, attribute);
        in.seek(end);
        return column;
    }

    private static Columns table(Cursor in, Domains domains) {
        if (in.int8() != QType.TABLE || !isDictionary(in.seek(in.position() + 1).int8())) {
            throw in.damage("a table was expected");
        }
        return named(in, domains);
    }

    private static Columns named(Cursor in, Domains domains) {
        if (in.int8() != QType.SYMBOL.number) {
            throw in.damage("the names of columns were expected");
        }
        List<String> names = Stream.generate(() -> new String(in.symbol(), UTF_8))
                .limit(count(in))
                .toList();
        List<KdbColumn> columns = list(in, domains);
        if (columns.size() != names.size()) {
            throw in.damage("there are " + names.size() + " names for " + columns.size() + " columns");
        }
        return new Columns(names, columns, 0);
    }

    /** A row whose values are all of one type is a vector. */
    private static List<KdbColumn> list(Cursor in, Domains domains) {
        int type = in.int8();
        int count = count(in);
        long start = in.position();
        boolean oneRow = type != QType.LIST || hasAtom(in, count);
        in.seek(start);
        List<KdbColumn> columns = new ArrayList<>();
        while (columns.size() < count) {
            columns.add(
                    type != QType.LIST
                            ? atom(in, QType.of(type, in))
                            : oneRow ? value(in, domains) : column(in, domains));
        }
        return columns;
    }

    private static boolean hasAtom(Cursor in, int count) {
        for (int item = 0; item < count; item++) {
            if (in.int8() < 0) {
                return true;
            }
            Serial.skip(in.seek(in.position() - 1));
        }
        return false;
    }

    private static KdbColumn value(Cursor in, Domains domains) {
        int type = in.int8();
        if (QType.isSimple(-type)) {
            return atom(in, QType.of(-type, in));
        }
        KdbColumn one = items(in.seek(in.position() - 1), 1, domains);
        Serial.skip(in);
        return one;
    }

    private static KdbColumn atom(Cursor in, QType type) {
        KdbColumn one = KdbColumn.Simple.at(in, type, 1, 0);
        byte[] unused = type == QType.SYMBOL ? in.symbol() : in.bytes(type.width);
        return one;
    }

    private static KdbColumn items(Cursor in, int rows, Domains domains) {
        long[] position = {in.position()};
        return new KdbColumn.Items(in.name(), Optional.empty(), rows, () -> {
            byte[] item = Serial.copy(in.seek(position[0]), domains);
            position[0] = in.position();
            return item;
        });
    }

    /** Passes an attribute, and reads a number of columns. */
    private static int count(Cursor in) {
        in.int8();
        int count = in.int32();
        if (count < 0 || count > MOST_COLUMNS) {
            throw in.damage("a table has " + count + " columns, and the limit is " + MOST_COLUMNS);
        }
        return count;
    }

    private static boolean isDictionary(int type) {
        return type == QType.DICTIONARY || type == QType.SORTED_DICTIONARY;
    }
}
