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
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link Sketch} from the columns of all a table's parts, all its timestamps, and the first items of its lists.
 */
final class Survey {
    private static final int ITEMS_SEEN = 1000;
    private static final int SORTED = 1;
    private static final int PARTED = 3;

    /** What the parts so far say of a column. */
    private static final class Seen {
        Optional<ColumnType> type = Optional.empty();
        /** That of the parts with no rows, which count only if all are so. */
        Optional<ColumnType> ofEmpty = Optional.empty();

        int attribute;
        /** Of those in the parts, how many are times that a partition can hold. */
        long goodTimes;

        /** The range of its timestamps in the last part. */
        Stats times = Stats.NO_ROWS;
    }

    private final Values values;
    private final Map<String, Seen> columns = new LinkedHashMap<>();
    private final List<Seen> unnamed = new ArrayList<>();

    /** The timestamp columns that cannot stand for their partitions' dates, since in some none has that date. */
    private final Set<String> offItsDate = new HashSet<>();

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
        nameUnnamed();
        columns.values().forEach(seen -> seen.type = seen.type.or(() -> seen.ofEmpty));
        String time = partitionColumn();
        List<Sketch.Field> fields = new ArrayList<>();
        if (time != null && !columns.containsKey(time)) {
            fields.add(new Sketch.Field(time, ColumnType.DATE, ""));
        } else if (time != null && offItsDate.contains(time) && !nameless && !columns.containsKey("date")) {
            fields.add(new Sketch.Field("date", ColumnType.DATE, ""));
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

    /**
     * A timestamp that every row has; in a log, its first column; and otherwise a new column for the partition's date.
     */
    private @Nullable String partitionColumn() {
        if (!dated && !numbered && !nameless) {
            return null;
        }
        Optional<String> timestamp = columns.keySet().stream()
                .filter(name ->
                        typeOf(name) == ColumnType.TIMESTAMP && requireNonNull(columns.get(name)).goodTimes == rows)
                .min(Comparator.comparing(name -> !name.equals("time")));
        if (nameless && typeOf("time").isDuration()) {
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
            if (content.names().isEmpty() && c == unnamed.size()) {
                unnamed.add(new Seen());
            }
            Seen seen = content.names().isEmpty()
                    ? unnamed.get(c)
                    : columns.computeIfAbsent(content.names().get(c), first -> new Seen());
            seen.times = Stats.NO_ROWS;
            see(content.columns().get(c), seen);
            if (!content.names().isEmpty()
                    && part.rows() > 0
                    && part.date() != null
                    && !content.names().get(c).equals("time")
                    && !covers(seen.times, part.date())) {
                offItsDate.add(content.names().get(c));
            }
        }
    }

    private void see(KdbColumn column, Seen seen) {
        seen.attribute = column.attribute() == 0 ? seen.attribute : column.attribute();
        if (column instanceof KdbColumn.Simple simple) {
            if (simple.rows() == 0) {
                seen.ofEmpty = Optional.of(simple.type().type);
            } else {
                widen(seen, simple.type().type);
            }
            seen.goodTimes += simple.type() == QType.TIMESTAMP ? goodTimes(simple, seen) : 0;
        } else if (column instanceof KdbColumn.Items items) {
            items.declared().ifPresent(type -> widen(seen, type));
            for (long row = 0; items.declared().isEmpty() && row < Math.min(ITEMS_SEEN, items.rows()); row++) {
                byte[] item = items.next().get();
                boolean otherAtom = item[0] < 0 && item[0] != -QType.CHAR.number;
                Values.typeOf(item).ifPresent(type -> widen(seen, otherAtom ? ColumnType.MIXED : type));
            }
        }
    }

    /** A log may have some records with names, which then serve for all. */
    private void nameUnnamed() {
        List<String> names = columns.size() == unnamed.size()
                ? List.copyOf(columns.keySet())
                : IntStream.range(0, unnamed.size())
                        .mapToObj(c -> c == 0 ? "time" : c == 1 ? "sym" : "column" + (c + 1))
                        .toList();
        for (int c = 0; c < names.size(); c++) {
            Seen other = unnamed.get(c);
            Seen seen = columns.computeIfAbsent(names.get(c), first -> new Seen());
            other.type.ifPresent(type -> widen(seen, type));
            seen.ofEmpty = seen.ofEmpty.or(() -> other.ofEmpty);
            seen.attribute = Math.max(seen.attribute, other.attribute);
            seen.goodTimes += other.goodTimes;
        }
    }

    private static boolean covers(Stats times, LocalDate date) {
        return Math.floorDiv(times.min(), ColumnType.NANOS_PER_DAY) <= date.toEpochDay()
                && Math.floorDiv(times.max(), ColumnType.NANOS_PER_DAY) >= date.toEpochDay();
    }

    /** Types that no one holds are mixed values, unless both are simple. Those are left for the import to report. */
    private static void widen(Seen seen, ColumnType type) {
        ColumnType before = seen.type.orElse(type);
        Set<ColumnType> both = EnumSet.of(before, type);
        boolean simple =
                both.stream().allMatch(one -> one.isWord() || one.layout() == Layout.CODED || one == ColumnType.GUID);
        if (before == type || (both.stream().allMatch(ColumnType::isText) && Widening.allows(type, before))) {
            seen.type = Optional.of(before);
        } else if (both.stream().allMatch(ColumnType::isText) || (simple && Widening.allows(before, type))) {
            seen.type = Optional.of(type);
        } else {
            seen.type = Optional.of(
                    !simple ? ColumnType.MIXED : before.isInteger() && type.isFloating() ? ColumnType.FLOAT : before);
        }
    }

    private long goodTimes(KdbColumn.Simple times, Seen seen) {
        long good = 0;
        try (Arena arena = new Arena()) {
            VecBuilder builder = VecBuilder.of(ColumnType.TIMESTAMP, arena);
            for (long left = times.rows(); left > 0; left -= builder.rows()) {
                builder.clear();
                times.reader().read((int) Math.min(left, Vec.MAX_ROWS), values, builder);
                Stats stats = Stats.of(builder.build());
                seen.times = seen.times.plus(stats);
                good += stats.nulls() == 0 && stats.min() > Long.MIN_VALUE && stats.max() < Long.MAX_VALUE
                        ? builder.rows()
                        : 0;
            }
        }
        return good;
    }
}
