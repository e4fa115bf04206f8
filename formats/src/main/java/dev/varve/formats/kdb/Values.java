package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.type.ColumnType;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;

/** Turns q's values into Varve's: its nulls, infinities, epoch and text. */
record Values(Charset encoding) {
    static final LocalDate EPOCH = LocalDate.of(2000, 1, 1);
    static final long EPOCH_DAY = EPOCH.toEpochDay();
    static final long MILLIS_PER_DAY = 86_400_000;
    private static final long FIRST_MONTH = LocalDate.ofEpochDay(Integer.MIN_VALUE)
            .plusMonths(1)
            .withDayOfMonth(1)
            .toEpochDay();
    private static final long LAST_MONTH =
            LocalDate.ofEpochDay(Integer.MAX_VALUE).withDayOfMonth(1).toEpochDay();

    static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Reads one value. The builder is of the type's own column type, or plain text for a coded one. */
    void append(QType type, Cursor in, VecBuilder into) {
        switch (type) {
            case BOOLEAN -> into.appendWord(in.int8() == 0 ? 0 : 1);
            case BYTE -> into.appendWord(in.uint8());
            case REAL -> into.appendNumber(Float.intBitsToFloat(in.int32()));
            case FLOAT -> into.appendNumber(Double.longBitsToDouble(in.int64()));
            case SYMBOL -> symbol(in.symbol(), into);
            case CHAR -> {
                byte[] one = in.bytes(1);
                symbol(one[0] == ' ' ? new byte[0] : one, into);
            }
            case GUID -> {
                ByteBuffer guid = wrap(in.bytes(type.width));
                if ((guid.getLong(0) | guid.getLong(Long.BYTES)) == 0) {
                    into.appendNull();
                } else {
                    into.appendBytes(guid, 0, type.width);
                }
            }
            case DATETIME -> datetime(in, into);
            default -> integer(type, in, into);
        }
    }

    void symbol(byte[] name, VecBuilder into) {
        if (name.length == 0) {
            into.appendNull();
        } else {
            text(name, into);
        }
    }

    /** Takes a serialised object into a string, list or mixed column. An atom stands for a list of one. */
    void item(byte[] item, Object source, VecBuilder into) {
        ColumnType type = into.type();
        if (type == ColumnType.MIXED) {
            into.appendBytes(wrap(item), 0, item.length);
            return;
        }
        if (Atoms.isGenericNull(item)) {
            into.appendNull();
            return;
        }
        if (type == ColumnType.STRING && item[0] == -QType.SYMBOL.number) {
            text(Arrays.copyOfRange(item, 1, item.length - 1), into);
            return;
        }
        Optional<ColumnType> found = typeOf(item);
        if (found.isPresent() && found.get() != type) {
            throw Fault.input(source + " has a value of type " + found.get().qName() + " where the assembly has "
                    + type.qName() + "; give the column the type mixed");
        }
        Cursor in = new Cursor(source, item);
        int count = in.int8() < 0 ? 1 : in.seek(2).int32();
        if (type == ColumnType.STRING) {
            text(in.bytes(count), into);
        } else if (type == ColumnType.BYTES) {
            into.appendBytes(wrap(in.bytes(count)), 0, count);
        } else {
            for (int i = 0; i < count; i++) {
                append(QType.of(Math.abs(item[0]), in), in, into.elements());
            }
            into.endList();
        }
    }

    /** The narrowest column type that holds an item. Empty for the empty general list, which any holds. */
    static Optional<ColumnType> typeOf(byte[] item) {
        int number = Math.abs(item[0]);
        if (number == QType.LIST && wrap(item).getInt(2) == 0) {
            return Optional.empty();
        }
        return Optional.of(
                QType.isSimple(number)
                        ? QType.of(number, new Cursor("", item)).type.plural()
                        : ColumnType.MIXED);
    }

    /** The engine checks that text is UTF-8, and can say which row is not. */
    private void text(byte[] bytes, VecBuilder into) {
        byte[] utf8 = encoding.equals(UTF_8) ? bytes : decode(bytes).getBytes(UTF_8);
        into.appendBytes(wrap(utf8), 0, utf8.length);
    }

    private String decode(byte[] bytes) {
        try {
            return encoding.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new Fault(Fault.Kind.INPUT, "some text is not in the encoding " + encoding.name(), e);
        }
    }

    private static void datetime(Cursor in, VecBuilder into) {
        double days = Double.longBitsToDouble(in.int64());
        double millis = Math.rint(days * MILLIS_PER_DAY) + EPOCH_DAY * MILLIS_PER_DAY;
        if (Double.isNaN(days)) {
            into.appendNull();
        } else if (Double.isFinite(days) && Math.abs(millis) >= 0x1p63) {
            throw outOfRange(QType.DATETIME, days, in);
        } else {
            into.appendWord((long) millis);
        }
    }

    /**
     * The least value is null, and the greatest and its negation are the infinities, which integers keep as they are.
     */
    private static void integer(QType type, Cursor in, VecBuilder into) {
        long raw = in.integer(type.width);
        long infinity = Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * type.width);
        if (raw == ~infinity) {
            into.appendNull();
        } else if (Math.abs(raw) == infinity && !type.type.isInteger()) {
            into.appendWord(extreme(type.type, raw > 0));
        } else {
            try {
                into.appendWord(
                        switch (type) {
                            case TIMESTAMP -> Math.addExact(raw, EPOCH_DAY * ColumnType.NANOS_PER_DAY);
                            case DATE -> Math.toIntExact(raw + EPOCH_DAY);
                            case MONTH -> Math.toIntExact(EPOCH.plusMonths(raw).toEpochDay());
                            case MINUTE -> raw * 60;
                            default -> raw;
                        });
            } catch (ArithmeticException e) {
                throw outOfRange(type, raw, in);
            }
        }
    }

    static long extreme(ColumnType type, boolean greatest) {
        if (type == ColumnType.MONTH) {
            return greatest ? LAST_MONTH : FIRST_MONTH;
        }
        long extreme = (greatest ? Long.MAX_VALUE : Long.MIN_VALUE) >> (Long.SIZE - Byte.SIZE * type.width());
        return type == ColumnType.MINUTE ? extreme / 60 * 60 : extreme;
    }

    private static Fault outOfRange(QType type, Number raw, Cursor in) {
        return Fault.input(in.name() + ", before byte " + in.position() + ": the " + type.type.qName() + " " + raw
                + ", counted from 2000, is out of range");
    }
}
