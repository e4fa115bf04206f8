package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The symbols of a sym file, by their positions. */
final class Domain {
    private static final byte[] NULL = {};

    private final Path file;
    private final Vec names;

    Domain(Disk disk, Path file, Arena arena) {
        this.file = file;
        VecBuilder builder = VecBuilder.of(ColumnType.BYTES, arena);
        forEachName(disk, file, name -> builder.appendBytes(Values.wrap(name), 0, name.length));
        this.names = builder.build();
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
