package dev.varve.formats.kdb;

import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.io.ByteArrayOutputStream;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;

/** Converts between a vector and a general list of atoms, which q takes for the same thing. */
final class Atoms {
    static final byte[] GENERIC_NULL = {101, 0};

    private Atoms() {}

    static boolean isGenericNull(byte[] item) {
        return Arrays.equals(item, GENERIC_NULL);
    }

    /**
     * Empty unless all the items are atoms of one type, or generic nulls. With only those, the type is the one given.
     */
    static Optional<KdbColumn> asColumn(KdbColumn.Items items, ColumnType otherwise) {
        ByteArrayOutputStream atoms = new ByteArrayOutputStream();
        Cursor source = new Cursor(items.source(), new byte[0]);
        int type = 0;
        for (long row = 0; row < items.rows(); row++) {
            byte[] item = items.next().get();
            if (!isGenericNull(item)) {
                if (!QType.isSimple(-item[0]) || (type != 0 && type != -item[0])) {
                    return Optional.empty();
                }
                type = -item[0];
            }
            atoms.writeBytes(item);
            source.requireValueSize(atoms.size());
        }
        Cursor in = new Cursor(items.source(), atoms.toByteArray());
        QType found = type == 0 ? QType.valueOf(otherwise.name()) : QType.of(type, in);
        return Optional.of(new KdbColumn.Simple(found, items.rows(), 0, (count, values, into) -> {
            for (int row = 0; row < count; row++) {
                if (in.int8() < 0) {
                    values.append(found, in, into);
                } else {
                    in.int8();
                    into.appendNull();
                }
            }
        }));
    }

    /** Appends the next values of a vector to a mixed column. */
    static void serialise(KdbColumn.Simple vector, int count, Values values, VecBuilder into) {
        try (Arena arena = new Arena()) {
            VecBuilder read = VecBuilder.plain(vector.type().type, arena);
            vector.reader().read(count, values, read);
            Vec vec = read.build();
            QValues writer = new QValues(vector.type(), ZoneOffset.UTC);
            Bytes atom = new Bytes();
            for (int row = 0; row < count; row++) {
                atom.clear();
                atom.add(-vector.type().number);
                writer.write(vec, row, atom);
                into.appendBytes(Values.wrap(Arrays.copyOf(atom.array(), atom.size())), 0, atom.size());
            }
        }
    }
}
