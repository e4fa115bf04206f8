package dev.varve.aggregate;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The aggregate functions, under their q names. */
public enum AggregateFunction {
    ALL,
    ANY,
    AVG,
    COR,
    COUNT,
    COV,
    DEV,
    DISTINCT,
    FIRST,
    LAST,
    MAX,
    MIN,
    PRD,
    SCOV,
    SDEV,
    SUM,
    SVAR,
    VAR,
    WAVG,
    WSUM;

    public static AggregateFunction named(String name) {
        List<String> names =
                Arrays.stream(values()).map(AggregateFunction::qName).toList();
        if (!names.contains(name)) {
            throw Fault.request("there is no function '" + name + "'; " + Spelling.hint(name, names));
        }
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    public String qName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The type of the result. Fails unless the function takes columns of this number and these types. */
    public ColumnType resultType(List<Column> columns) {
        int wanted = switch (this) {
            case COR, COV, SCOV, WAVG, WSUM -> 2;
            default -> 1;
        };
        if (columns.size() != wanted && !(this == COUNT && columns.isEmpty())) {
            throw Fault.request(qName() + " takes " + (wanted == 1 ? "one column" : "a list of two columns")
                    + ", and was given " + columns.size());
        }
        for (Column column : columns) {
            if (!takes(column.type())) {
                throw Fault.request(qName() + " does not apply to column '" + column.name() + "', which is of type "
                        + column.type().qName());
            }
        }
        ColumnType type = columns.isEmpty() ? ColumnType.LONG : columns.get(0).type();
        return switch (this) {
            case ALL, ANY -> ColumnType.BOOLEAN;
            case COUNT -> ColumnType.LONG;
            case FIRST, LAST, MAX, MIN -> type;
            case DISTINCT -> type.isText() ? ColumnType.SYMBOLS : type.plural();
            case SUM -> type.isDuration() ? type : type.isFloating() ? ColumnType.FLOAT : ColumnType.LONG;
            default -> ColumnType.FLOAT;
        };
    }

    private boolean takes(ColumnType type) {
        boolean numeric = type.isInteger() || type.isFloating() || type == ColumnType.BOOLEAN;
        return switch (this) {
            case COUNT, FIRST, LAST -> true;
            case MAX, MIN -> type.isOrdered();
            case DISTINCT -> type.isOrdered() && type != ColumnType.BYTES;
            case SUM -> numeric || type.isDuration();
            default -> numeric;
        };
    }
}
