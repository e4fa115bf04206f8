package dev.varve.formats.kdb;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Walks q's serialised objects, which flat files, logs and messages share. An object is a signed type byte and then its
 * content, with no padding. A copy has plain symbols in place of enumerations, and so needs no other file.
 */
final class Serial {
    static final int DEEPEST = 100;

    private static final int LAMBDA = 100;
    private static final int LAST_BUILT_IN = 103;
    private static final int LAST_COMPOSITE = 105;
    private static final int LAST_ITERATOR = 111;

    private final Cursor in;
    private final @Nullable Copy copy;

    /** The bytes that the cursor reads, if they are a message's and are to be turned round. */
    private byte @Nullable [] bigEndian;

    private boolean isMessage;

    private record Copy(Item out, Domains domains) {}

    private Serial(Cursor in, @Nullable Copy copy) {
        this.in = in;
        this.copy = copy;
    }

    static void skip(Cursor in) {
        new Serial(in, null).object(0);
    }

    /** Checks that some bytes are one object that needs no sym file, and leaves its numbers little-endian. */
    static void normalise(Object name, byte[] object, ByteOrder order) {
        Serial walk = new Serial(new Cursor(name, object), null);
        walk.isMessage = true;
        walk.bigEndian = order == ByteOrder.BIG_ENDIAN ? object : null;
        walk.object(0);
        if (walk.in.remaining() > 0) {
            throw walk.in.damage("there is more after the object");
        }
    }

    static byte[] copy(Cursor in, Domains domains) {
        Item out = new Item(in);
        new Serial(in, new Copy(out, domains)).object(0);
        return out.bytes();
    }

    private void object(int depth) {
        if (depth > DEEPEST) {
            throw in.damage("objects are nested more than " + DEEPEST + " deep");
        }
        int type = in.int8();
        if (QType.isEnumeration(type) && !isMessage) {
            enumeration();
            return;
        }
        if (copy != null) {
            copy.out().int8(type);
        }
        if (type == QType.ERROR) {
            values(QType.SYMBOL, 1);
        } else if (type < 0) {
            values(QType.of(-type, in), 1);
        } else if (QType.isSimple(type)) {
            pass(1);
            values(QType.of(type, in), count());
        } else {
            for (int parts = parts(type); parts > 0; parts--) {
                object(depth + 1);
            }
        }
    }

    /** Passes what comes before the objects inside one, and returns their number. */
    private int parts(int type) {
        if (type == QType.DICTIONARY || type == QType.SORTED_DICTIONARY) {
            return 2;
        }
        if (type == QType.LIST || type == QType.TABLE) {
            pass(1);
            return type == QType.LIST ? count() : 1;
        }
        if (type < LAMBDA || type > LAST_ITERATOR) {
            throw in.damage("there is no type " + type);
        }
        if (type == LAMBDA) {
            values(QType.SYMBOL, 1);
        } else if (type <= LAST_BUILT_IN) {
            pass(1);
            return 0;
        }
        return type > LAMBDA && type <= LAST_COMPOSITE ? count() : 1;
    }

    private void enumeration() {
        byte[] name = in.symbol();
        in.int8();
        int count = in.int32();
        in.require(count, Integer.BYTES);
        if (copy == null) {
            pass((long) count * Integer.BYTES);
            return;
        }
        Domain domain = copy.domains().named(name, in);
        copy.out().vector(QType.SYMBOL.number, count);
        for (int i = 0; i < count; i++) {
            copy.out().symbol(domain.next(in, Integer.BYTES));
        }
    }

    private void values(QType type, int count) {
        if (type != QType.SYMBOL) {
            turn(type == QType.GUID ? 1 : type.width, count);
            pass((long) count * type.width);
            return;
        }
        for (int i = 0; i < count; i++) {
            byte[] symbol = in.symbol();
            if (copy != null) {
                copy.out().symbol(symbol);
            }
        }
    }

    private int count() {
        turn(Integer.BYTES, 1);
        int count = in.int32();
        in.require(count, 1);
        if (copy != null) {
            copy.out().int32(count);
        }
        return count;
    }

    private void turn(int width, int count) {
        byte[] bytes = bigEndian;
        if (bytes == null || width == 1) {
            return;
        }
        int start = (int) in.require(count, width).position();
        for (int value = start; value < start + count * width; value += width) {
            for (int low = value, high = value + width - 1; low < high; low++, high--) {
                byte kept = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = kept;
            }
        }
    }

    private void pass(long length) {
        if (copy == null) {
            in.seek(in.position() + length);
        } else {
            copy.out().bytes(in.bytes(length));
        }
    }
}
