package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Opens the file of a splayed table's column, of any generation. Each has a vector's header somewhere: two bytes, the
 * type, the attribute, four bytes and a count. The count is right only where an index follows the values; elsewhere the
 * file's length says how many there are.
 */
record ColumnFiles(Disk disk, Domains domains, Arena arena) {
    /** Files since kdb+ 3.6 start their values here. */
    static final int PAGE_BYTES = 4096;

    private static final int HEADER_BYTES = 16;
    private static final int SORTED = 1;

    private record Header(int type, int attribute, long count) {
        static Header read(Cursor in, long at) {
            return new Header(
                    in.seek(at + 2).uint8(),
                    in.uint8(),
                    in.seek(at + Long.BYTES).int64());
        }

        long rows(Cursor in, int width) {
            if (attribute > SORTED) {
                return count;
            }
            if (in.remaining() % width != 0) {
                throw in.damage("it ends within a value");
            }
            return in.remaining() / width;
        }
    }

    KdbColumn open(Path file) {
        Cursor in = new Cursor(disk, file);
        int first = in.uint8();
        int second = in.uint8();
        if (first == 0xFF && second == 0x01) {
            return Flat.column(in, domains);
        }
        if (first == 0xFF && second == 0x20) {
            return vector(in, new Header(in.seek(8).uint8(), 0, in.seek(12).int32()));
        }
        if (first == 0xFE && second == 0x20) {
            Header header = Header.read(in, 0);
            return header.type() > QType.ANYMAP ? nested(file, in, header) : vector(in, header);
        }
        if (first == 0xFE) {
            byte[] domain = in.seek(1).symbol();
            return enumerated(in, Header.read(in, (in.position() + 7) & ~7), domain, Integer.BYTES);
        }
        if (first == 0xFD && second == 0x20) {
            byte[] domain = in.seek(HEADER_BYTES).symbol();
            Header header = Header.read(in, PAGE_BYTES - HEADER_BYTES);
            if (header.type() == QType.ANYMAP) {
                Anymap heap = new Anymap(disk, file, arena);
                return new KdbColumn.Items(
                        file, Optional.empty(), header.rows(in, Long.BYTES), () -> heap.item(in.int64()));
            }
            return QType.isEnumeration(header.type()) ? enumerated(in, header, domain, Long.BYTES) : vector(in, header);
        }
        throw Fault.input(file
                + (first == 0xFF
                        ? " is an enumeration of kdb+ 2, which is not read; have a later kdb+ write it again"
                        : " is damaged, or is not a kdb+ column"));
    }

    private static KdbColumn vector(Cursor in, Header header) {
        QType type = QType.of(header.type(), in);
        return KdbColumn.Simple.at(
                in, type, type == QType.SYMBOL ? header.count() : header.rows(in, type.width), header.attribute());
    }

    private KdbColumn enumerated(Cursor in, Header header, byte[] domain, int width) {
        return KdbColumn.Simple.enumerated(
                in, () -> domains.named(domain, in), width, header.rows(in, width), header.attribute());
    }

    /** The file has the element at which each row ends, and its {@code #} the elements. */
    private KdbColumn nested(Path file, Cursor ends, Header header) {
        QType type = QType.of(header.type() - QType.ANYMAP, ends);
        long rows = header.rows(ends, Long.BYTES);
        if (type == QType.SYMBOL) {
            throw ends.damage("a nested column cannot have symbols");
        }
        Cursor elements = rows == 0 ? ends : new Cursor(disk, file.resolveSibling(file.getFileName() + "#"));
        return new KdbColumn.Items(file, Optional.of(type.type.plural()), rows, () -> {
            long count = ends.int64() - elements.position() / type.width;
            elements.require(count, type.width);
            return new Item(elements)
                    .vector(type.number, count)
                    .bytes(elements.bytes(count * type.width))
                    .bytes();
        });
    }
}
