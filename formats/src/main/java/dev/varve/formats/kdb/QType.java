package dev.varve.formats.kdb;

import dev.varve.type.ColumnType;

/** The simple types of q, with their numbers and the bytes of a value. */
enum QType {
    BOOLEAN(1, 1),
    GUID(2, 16),
    BYTE(4, 1),
    SHORT(5, 2),
    INT(6, 4),
    LONG(7, 8),
    REAL(8, 4),
    FLOAT(9, 8),
    CHAR(10, 1),
    /** Its bytes end at a zero. */
    SYMBOL(11, 0),
    TIMESTAMP(12, 8),
    MONTH(13, 4),
    DATE(14, 4),
    DATETIME(15, 8),
    TIMESPAN(16, 8),
    MINUTE(17, 4),
    SECOND(18, 4),
    TIME(19, 4);

    static final int ERROR = -128;
    static final int LIST = 0;
    static final int FIRST_ENUMERATION = 20;
    static final int ANYMAP = 77;
    static final int TABLE = 98;
    static final int DICTIONARY = 99;
    static final int SORTED_DICTIONARY = 127;

    private static final QType[] ALL = values();

    final int number;
    final int width;
    final ColumnType type = ColumnType.valueOf(name());

    QType(int number, int width) {
        this.number = number;
        this.width = width;
    }

    static boolean isSimple(int number) {
        return number >= 1 && number < FIRST_ENUMERATION && number != 3;
    }

    static boolean isEnumeration(int number) {
        return number >= FIRST_ENUMERATION && number < ANYMAP;
    }

    static QType of(int number, Cursor at) {
        if (!isSimple(number)) {
            throw at.damage("there is no type " + number);
        }
        return ALL[number < 3 ? number - 1 : number - 2];
    }
}
