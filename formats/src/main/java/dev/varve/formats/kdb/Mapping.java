package dev.varve.formats.kdb;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.read.Target;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Matches a part's columns to a table's, by name or, in a log or a message that has none, by position.
 *
 * @param stamp the time that a tickerplant would put before rows that come without one, in nanoseconds since 1970
 */
record Mapping(Target target, Values values, OptionalLong stamp) {
    /** The name under which kdb+ shows the value of an int partition. */
    static final String NUMBER_COLUMN = "int";

    /**
     * Appends a column's next rows. Its type is the part's own where that is simple; the engine converts from there.
     */
    record Feed(ColumnType type, ObjIntConsumer<VecBuilder> next) {}

    List<Column> columns() {
        return target.columns();
    }

    /** One for each of the table's columns. */
    List<Feed> feeds(Part part) {
        List<String> names = part.content().names().isEmpty()
                ? positional(part)
                : part.content().names();
        List<String> known = target.names();
        for (String name : names) {
            if (!known.contains(name)) {
                throw Fault.input(part.place().get() + " has the column '" + name
                        + "', which the assembly's table lacks; " + Spelling.hint(name, known));
            }
        }
        return columns().stream()
                .map(column -> names.contains(column.name())
                        ? feed(part, column, part.content().columns().get(names.indexOf(column.name())))
                        : absent(part, column))
                .toList();
    }

    /** The assembly may have more: the log's date, the time of arrival, and a first column that is to be stamped. */
    private List<String> positional(Part part) {
        List<KdbColumn> given = part.content().columns();
        List<Column> wanted = new ArrayList<>(columns());
        Column date = target.partitionColumn();
        boolean startsWithTime = !given.isEmpty()
                && given.get(0) instanceof KdbColumn.Simple first
                && (first.type().type.isInstant() || first.type().type.isDuration());
        List<Predicate<Column>> omissions = List.of(
                column -> column.equals(date) && column.type() == ColumnType.DATE,
                column -> isStamped(column) && !startsWithTime,
                column -> target.optional().contains(column.name()));
        for (Predicate<Column> omitted : omissions) {
            if (wanted.size() > given.size()) {
                wanted.removeIf(omitted);
            }
        }
        if (wanted.size() != given.size()) {
            throw Fault.input(part.place().get() + " has " + given.size() + " columns, and the assembly's table has "
                    + columns().size());
        }
        return wanted.stream().map(Column::name).toList();
    }

    private boolean isStamped(Column column) {
        return stamp.isPresent()
                && (column.type() == ColumnType.TIMESTAMP || column.type() == ColumnType.TIMESPAN)
                && columns().stream()
                        .filter(other -> other.type() != ColumnType.DATE)
                        .findFirst()
                        .filter(column::equals)
                        .isPresent();
    }

    private Feed feed(Part part, Column column, KdbColumn source) {
        if (source instanceof KdbColumn.Items items) {
            boolean holdsItems =
                    column.type().layout() == Layout.LIST || column.type().layout() == Layout.VARIABLE;
            if (!holdsItems) {
                return loose(part, column, items);
            }
            return new Feed(
                    column.type(), repeat(into -> values.item(items.next().get(), items.source(), into)));
        }
        KdbColumn.Simple simple = (KdbColumn.Simple) source;
        if (column.type() == ColumnType.MIXED) {
            return new Feed(ColumnType.MIXED, (into, count) -> Atoms.serialise(simple, count, values, into));
        }
        if (column.type() == ColumnType.TIMESTAMP && simple.type().type.isDuration()) {
            long midnight = date(part, column).toEpochDay();
            return new Feed(ColumnType.TIMESTAMP, (into, count) -> onDate(part, simple, midnight, count, into));
        }
        return new Feed(simple.type().type, (into, count) -> simple.reader().read(count, values, into));
    }

    /** Clients in other languages send a column as a general list: of atoms, or for symbols of strings. */
    private Feed loose(Part part, Column column, KdbColumn.Items items) {
        if (column.type().isText()) {
            return new Feed(
                    ColumnType.STRING, repeat(into -> values.item(items.next().get(), items.source(), into)));
        }
        return Atoms.asColumn(items, column.type())
                .map(atoms -> feed(part, column, atoms))
                .orElseThrow(() -> Fault.input(part.place().get() + ": column '" + column.name()
                        + "' has lists or mixed values, and the assembly has "
                        + column.type().qName()));
    }

    private void onDate(Part part, KdbColumn.Simple timesOfDay, long date, int count, VecBuilder into) {
        try (Arena arena = new Arena()) {
            VecBuilder read = VecBuilder.of(timesOfDay.type().type, arena);
            timesOfDay.reader().read(count, values, read);
            Vec times = read.build();
            for (int row = 0; row < count; row++) {
                if (times.isNull(row)) {
                    into.appendNull();
                } else {
                    into.appendWord(Math.addExact(
                            Math.multiplyExact(date, ColumnType.NANOS_PER_DAY),
                            Math.multiplyExact(times.integer(row), times.type().unitNanos())));
                }
            }
        } catch (ArithmeticException e) {
            throw new Fault(
                    Fault.Kind.INPUT, part.place().get() + " has a time of day that is out of range on its date", e);
        }
    }

    /** A column that was added later is missing from earlier partitions. */
    private Feed absent(Part part, Column column) {
        Long number = part.number();
        if (number != null && column.name().equals(NUMBER_COLUMN)) {
            return new Feed(ColumnType.LONG, repeat(into -> into.appendWord(number)));
        }
        if (column.type() == ColumnType.DATE
                && (column.equals(target.partitionColumn()) || (column.name().equals("date") && part.date() != null))) {
            long date = date(part, column).toEpochDay();
            return new Feed(ColumnType.DATE, repeat(into -> into.appendWord(date)));
        }
        if (isStamped(column)) {
            long time = column.type() == ColumnType.TIMESTAMP
                    ? stamp.getAsLong()
                    : Math.floorMod(stamp.getAsLong(), ColumnType.NANOS_PER_DAY);
            return new Feed(column.type(), repeat(into -> into.appendWord(time)));
        }
        return new Feed(column.type(), repeat(VecBuilder::appendNull));
    }

    private static LocalDate date(Part part, Column column) {
        if (part.date() == null) {
            throw Fault.input(part.place().get() + " has no date in its name, and column '" + column.name()
                    + "' needs one; for a log, give --date");
        }
        return part.date();
    }

    private static ObjIntConsumer<VecBuilder> repeat(Consumer<VecBuilder> one) {
        return (into, count) -> IntStream.range(0, count).forEach(row -> one.accept(into));
    }
}
