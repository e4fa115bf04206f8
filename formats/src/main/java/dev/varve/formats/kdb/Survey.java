package dev.varve.formats.kdb;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.infer.Sketch;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.vector.Widening;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Sketch} from the columns of all a table's parts, all its timestamps, and the first items of its lists. */
final class Survey {
    private static final int ITEMS_SEEN = 1000;
    private static final int SORTED = 1;
    private static final int PARTED = 3;

    /** What the parts so far say of a column. */
    private static final class Seen {
        Optional<ColumnType> type = Optional.empty();
        int attribute;

        /** Of those in the parts, how many are times that a partition can hold. */
        long goodTimes;
    }

    private final Values values;
    private final Map<String, Seen> columns = new LinkedHashMap<>();
    private List<String> keys = List.of();
    private long rows;
    private boolean dated;
    private boolean numbered;
    private boolean nameless;

    Survey(Values values) {
        this.values = values;
    }

    Sketch of(String table, Parts parts) {
        for (boolean more = true; more; ) {
            try (Arena arena = new Arena()) {
                Part part = parts.next(arena);
                more = part != null;
                Optional.ofNullable(part).ifPresent(this::see);
            }
        }
        String time = partitionColumn();
        List<Sketch.Field> fields = new ArrayList<>();
        if (time != null && !columns.containsKey(time)) {
            fields.add(new Sketch.Field(time, ColumnType.DATE, ""));
        }
        if (numbered && !columns.containsKey(Mapping.NUMBER_COLUMN)) {
            fields.add(new Sketch.Field(Mapping.NUMBER_COLUMN, ColumnType.LONG, ""));
        }
        Optional<String> lead = withAttribute(PARTED).or(() -> withAttribute(SORTED));
        columns.forEach((name, seen) -> {
            ColumnType type = seen.type.orElse(ColumnType.MIXED);
            boolean onDate = name.equals(time) && type.isDuration();
            String attribute = lead.equals(Optional.of(name))
                    ? (seen.attribute == PARTED ? "parted" : "sorted")
                    : seen.attribute > SORTED ? "grouped" : "";
            fields.add(new Sketch.Field(name, onDate ? ColumnType.TIMESTAMP : type, type.isOrdered() ? attribute : ""));
        });
        List<String> sortColumns = lead.stream()
                .flatMap(first ->
                        Stream.concat(Stream.of(first), Stream.ofNullable(time).filter(columns::containsKey)))
                .distinct()
                .toList();
        return new Sketch(table, fields, time, sortColumns, keys);
    }

    /** A timestamp that every row has; in a log, its first column; and otherwise a new column for the partition's date. */
    private @Nullable String partitionColumn() {
        if (!dated && !numbered && !nameless) {
            return null;
        }
        Optional<String> timestamp = columns.keySet().stream()
                .filter(name ->
                        typeOf(name) == ColumnType.TIMESTAMP && requireNonNull(columns.get(name)).goodTimes == rows)
                .min(Comparator.comparing(name -> !name.equals("time")));
        if (timestamp.isEmpty() && nameless && typeOf("time").isDuration()) {
            return "time";
        }
        return timestamp.orElse(
                dated
                        ? Stream.iterate("date", name -> name + "_")
                                .filter(name -> !columns.containsKey(name))
                                .findFirst()
                                .orElseThrow()
                        : null);
    }

    private Optional<String> withAttribute(int attribute) {
        return columns.keySet().stream()
                .filter(name -> requireNonNull(columns.get(name)).attribute == attribute
                        && typeOf(name).isOrdered())
                .findFirst();
    }

    private ColumnType typeOf(String name) {
        return Optional.ofNullable(columns.get(name)).flatMap(seen -> seen.type).orElse(ColumnType.MIXED);
    }

    private void see(Part part) {
        Flat.Columns content = part.content();
        rows += part.rows();
        dated |= part.date() != null;
        numbered |= part.number() != null;
        nameless |= content.names().isEmpty();
        keys = content.names().subList(0, content.keys());
        for (int c = 0; c < content.columns().size(); c++) {
            String name = content.names().isEmpty()
                    ? (c == 0 ? "time" : c == 1 ? "sym" : "column" + (c + 1))
                    : content.names().get(c);
            see(content.columns().get(c), columns.computeIfAbsent(name, first -> new Seen()));
        }
    }

    private void see(KdbColumn column, Seen seen) {
        seen.attribute = column.attribute() == 0 ? seen.attribute : column.attribute();
        if (column instanceof KdbColumn.Simple simple) {
            widen(seen, simple.type().type);
            seen.goodTimes += simple.type() == QType.TIMESTAMP ? goodTimes(simple) : 0;
        } else if (column instanceof KdbColumn.Items items) {
            items.declared().ifPresent(type -> widen(seen, type));
            for (long row = 0; items.declared().isEmpty() && row < Math.min(ITEMS_SEEN, items.rows()); row++) {
                byte[] item = items.next().get();
                boolean otherAtom = item[0] < 0 && item[0] != -QType.CHAR.number;
                Values.typeOf(item).ifPresent(type -> widen(seen, otherAtom ? ColumnType.MIXED : type));
            }
        }
    }

    /** Lists of different types are mixed values. Other types that do not agree are left for the import to report. */
    private static void widen(Seen seen, ColumnType type) {
        ColumnType before = seen.type.orElse(type);
        boolean simple = before.isWord() || before.layout() == Layout.CODED || before == ColumnType.GUID;
        seen.type = Optional.of(
                before == type ? type : !simple ? ColumnType.MIXED : Widening.allows(before, type) ? type : before);
    }

    private long goodTimes(KdbColumn.Simple times) {
        long good = 0;
        try (Arena arena = new Arena()) {
            VecBuilder builder = VecBuilder.of(ColumnType.TIMESTAMP, arena);
            for (long left = times.rows(); left > 0; left -= builder.rows()) {
                builder.clear();
                times.reader().read((int) Math.min(left, Vec.MAX_ROWS), values, builder);
                Stats stats = Stats.of(builder.build());
                good += stats.nulls() == 0 && stats.min() > Long.MIN_VALUE && stats.max() < Long.MAX_VALUE
                        ? builder.rows()
                        : 0;
            }
        }
        return good;
    }
}
