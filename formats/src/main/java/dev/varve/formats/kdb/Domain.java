package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What an enumeration counts in: the symbols of a sym file, or the keys of a table, by their positions. Where that
 * table has no key of one symbol, the column is a link, and its values are row numbers.
 */
final class Domain {
    private static final byte[] NULL = {};

    private final Path file;
    private final Vec names;
    private final boolean isLink;

    Domain(Disk disk, Path file, Domains others, Arena arena) {
        this.file = file;
        VecBuilder builder = VecBuilder.of(ColumnType.STRING, arena);
        Optional<Cursor> table = Logs.serialised(disk, file).filter(Flat::isTable);
        Optional<KdbColumn.Simple> key = table.map(in -> Flat.read(in, others))
                .filter(columns -> columns.keys() == 1)
                .map(columns ->
                        columns.columns().get(0) instanceof KdbColumn.Simple first && first.type() == QType.SYMBOL
                                ? first
                                : null);
        this.isLink = key.isEmpty() && (table.isPresent() || disk.isFolder(file));
        if (key.isPresent()) {
            key.get().reader().read((int) key.get().rows(), new Values(UTF_8), builder);
        } else if (!isLink) {
            forEachName(disk, file, name -> builder.appendBytes(Values.wrap(name), 0, name.length));
        }
        this.names = builder.build();
    }

    boolean isLink() {
        return isLink;
    }

    /** For a sym file or a {@code .d}. Its own count is often stale, so the names are read to the end. */
    static void forEachName(Disk disk, Path file, Consumer<byte[]> action) {
        Cursor in = new Cursor(disk, file);
        if (in.uint8() != 0xFF || in.uint8() != 1 || in.int8() != QType.SYMBOL.number) {
            throw in.damage("it is not a list of symbols");
        }
        for (in.seek(Long.BYTES); in.remaining() > 0; ) {
            action.accept(in.symbol());
        }
    }

    /** Reads an index, and gives its symbol. */
    byte[] next(Cursor in, int width) {
        long index = in.integer(width);
        if (index == Long.MIN_VALUE >> (Long.SIZE - Byte.SIZE * width)) {
            return NULL;
        }
        if (index < 0 || index >= names.rows()) {
            throw Fault.input(in.name() + " uses symbol number " + index + ", and the sym file " + file + " has only "
                    + names.rows() + "; find the sym file that was written with this database");
        }
        byte[] name = new byte[names.length((int) index)];
        names.bytes().get(names.start((int) index), name);
        return name;
    }
}
