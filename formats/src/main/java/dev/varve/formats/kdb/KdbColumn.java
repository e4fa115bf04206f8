package dev.varve.formats.kdb;

import dev.varve.type.ColumnType;
import dev.varve.vector.VecBuilder;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** One column of one part of a table, read once from its start. */
sealed interface KdbColumn {
    long rows();

    /** The number of its q attribute, or 0. */
    int attribute();

    /** A column whose values are all of one simple type. */
    record Simple(QType type, long rows, int attribute, Reader reader) implements KdbColumn {
        /** Reads the next values. */
        interface Reader {
            void read(int count, Values values, VecBuilder into);
        }

        /** The cursor may be moved between reads. */
        static Simple at(Cursor in, QType type, long rows, int attribute) {
            in.require(rows, Math.max(1, type.width));
            return new Simple(type, rows, attribute, resuming(in, (values, into) -> values.append(type, in, into)));
        }

        static Simple enumerated(Cursor in, Supplier<Domain> domain, int width, long rows, int attribute) {
            in.require(rows, width);
            Reader reader = (count, values, into) -> {};
            if (rows > 0) {
                Domain names = domain.get();
                if (names.isLink()) {
                    return at(in, width == Long.BYTES ? QType.LONG : QType.INT, rows, attribute);
                }
                reader = resuming(in, (values, into) -> values.symbol(names.next(in, width), into));
            }
            return new Simple(QType.SYMBOL, rows, attribute, reader);
        }

        private static Reader resuming(Cursor in, BiConsumer<Values, VecBuilder> one) {
            long[] position = {in.position()};
            return (count, values, into) -> {
                in.seek(position[0]);
                for (int i = 0; i < count; i++) {
                    one.accept(values, into);
                }
                position[0] = in.position();
            };
        }
    }

    /**
     * A column of lists or of anything.
     *
     * @param source for messages
     * @param declared the type that its file gives all the items, if it does
     * @param next gives each in turn, serialised
     */
    record Items(Object source, Optional<ColumnType> declared, long rows, Supplier<byte[]> next) implements KdbColumn {
        @Override
        public int attribute() {
            return 0;
        }
    }
}
