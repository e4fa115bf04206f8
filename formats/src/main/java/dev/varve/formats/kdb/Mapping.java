package dev.varve.formats.kdb;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches a part's columns to a table's, by name or, in a log that has none, by position. */
record Mapping(List<Column> columns, @Nullable Column partitionColumn, Values values) {
    /** The name under which kdb+ shows the value of an int partition. */
    static final String NUMBER_COLUMN = "int";

    /** Appends a column's next rows. Its type is the part's own where that is simple; the engine converts from there. */
    record Feed(ColumnType type, ObjIntConsumer<VecBuilder> next) {}

    /** One for each of the table's columns. */
    List<Feed> feeds(Part part) {
        List<String> names = part.content().names().isEmpty()
                ? positional(part)
                : part.content().names();
        List<String> known = columns.stream().map(Column::name).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw Fault.input(part.place().get() + " has the column '" + name
                        + "', which the assembly's table lacks; " + Spelling.hint(name, known));
            }
        }
        return columns.stream()
                .map(column -> names.contains(column.name())
                        ? feed(part, column, part.content().columns().get(names.indexOf(column.name())))
                        : absent(part, column))
                .toList();
    }

    /** The assembly may have one more, for the log's date. */
    private List<String> positional(Part part) {
        int count = part.content().columns().size();
        List<String> names = columns.stream()
                .filter(column ->
                        count == columns.size() || !column.equals(partitionColumn) || column.type() != ColumnType.DATE)
                .map(Column::name)
                .toList();
        if (names.size() != count) {
            throw Fault.input(
                    part.place().get() + " has " + count + " columns, and the assembly's table has " + names.size());
        }
        return names;
    }

    private Feed feed(Part part, Column column, KdbColumn source) {
        if (source instanceof KdbColumn.Items items) {
            boolean holdsItems =
                    column.type().layout() == Layout.LIST || column.type().layout() == Layout.VARIABLE;
            if (!holdsItems) {
                throw Fault.input(part.place().get() + ": column '" + column.name()
                        + "' has lists or mixed values, and the assembly has "
                        + column.type().qName());
            }
            return new Feed(
                    column.type(), repeat(into -> values.item(items.next().get(), items.source(), into)));
        }
        KdbColumn.Simple simple = (KdbColumn.Simple) source;
        if (column.type() == ColumnType.TIMESTAMP && simple.type().type.isDuration()) {
            long midnight = date(part, column).toEpochDay();
            return new Feed(ColumnType.TIMESTAMP, (into, count) -> onDate(part, simple, midnight, count, into));
        }
        return new Feed(simple.type().type, (into, count) -> simple.reader().read(count, values, into));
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
                && (column.equals(partitionColumn) || (column.name().equals("date") && part.date() != null))) {
            long date = date(part, column).toEpochDay();
            return new Feed(ColumnType.DATE, repeat(into -> into.appendWord(date)));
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
