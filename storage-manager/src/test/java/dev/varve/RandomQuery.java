package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random query, made together with the answer that the model gives to it. */
final class RandomQuery {
    private static final List<String> NUMERIC = List.of("boolean", "byte", "short", "int", "real", "float");
    private static final List<String> OF_ONE = List.of("sum", "avg", "var", "svar", "dev", "sdev", "all", "any");
    private static final List<String> OF_TWO = List.of("wsum", "wavg", "cov", "scov", "cor");

    Query query;
    List<List<Object>> rows;

    /** The query with only its times and filters, and the rows that pass those. */
    final Query selection;

    final List<List<Object>> selected;

    /** Whether the query fixes the order of its rows. */
    boolean ordered;

    private final RandomValues values;
    private final Random random;
    private final ModelTable table;
    private final Map<Object, List<Object>> references = new HashMap<>();
    private final ModelTable reference;
    private final List<String> columns;

    /** The table's {@code symbol} column is a foreign key to that of {@code reference}. */
    RandomQuery(RandomValues values, ModelTable table, ModelTable reference) {
        this.values = values;
        this.random = values.random();
        this.table = table;
        this.reference = reference;
        this.columns = new ArrayList<>(table.columns);
        if (table != reference) {
            Stream.of("int", "char", "string", "ints")
                    .filter(reference.columns::contains)
                    .forEach(c -> columns.add("ref." + c));
            reference.current().forEach(row -> references.put(reference.get(row, "symbol"), row));
            references.remove(null);
        }
        query = Query.from(table.name);
        rows = table.current();
        choosePeriod();
        for (int i = random.nextInt(3); i > 0; i--) {
            Check check = check(2);
            query = query.where(check.filter());
            rows = rows.stream().filter(check.passes()).toList();
        }
        selection = query;
        selected = rows;
        if (random.nextBoolean()) {
            chooseColumns();
        } else {
            chooseAggregates();
        }
        if (random.nextInt(3) == 0) {
            int limit = values.pick(List.of(0, 1, 5, 100, 70_000)) * (random.nextBoolean() ? 1 : -1);
            query = query.limit(limit);
            rows = limit >= 0
                    ? rows.subList(0, Math.min(limit, rows.size()))
                    : rows.subList(Math.max(0, rows.size() + limit), rows.size());
            ordered = true;
        }
    }

    private record Check(Filter filter, Predicate<List<Object>> passes) {}

    private void choosePeriod() {
        if (table.time != null && random.nextBoolean()) {
            Instant start = values.time(random.nextInt(RandomValues.DAYS - 1));
            Instant end = values.time(1 + random.nextInt(RandomValues.DAYS));
            query = query.between(start, end);
            rows = rows.stream()
                    .filter(row -> !instant(row).isBefore(start) && instant(row).isBefore(end))
                    .toList();
        }
    }

    private Check check(int depth) {
        int kind = depth == 0 ? 9 : random.nextInt(10);
        if (kind > 2) {
            return comparison();
        }
        Check a = check(depth - 1);
        Check b = check(depth - 1);
        return switch (kind) {
            case 0 -> new Check(a.filter().and(b.filter()), a.passes().and(b.passes()));
            case 1 -> new Check(a.filter().or(b.filter()), a.passes().or(b.passes()));
            default -> new Check(Filter.not(a.filter()), a.passes().negate());
        };
    }

    private Check comparison() {
        String column = favourite(c -> true);
        ColumnType type = type(column);
        Function<List<Object>, Object> of = row -> get(row, column);
        if (!type.isOrdered()) {
            return new Check(Filter.notEqual(column, null), row -> of.apply(row) != null);
        }
        Object a = values.of(type);
        Object b = values.of(type);
        Object maybe = values.orNull(type);
        BiFunction<List<Object>, Object, Integer> order =
                (row, value) -> ModelTable.VALUES.compare(of.apply(row), value);
        Predicate<List<Object>> present = row -> of.apply(row) != null;
        return switch (random.nextInt(type.isText() ? 9 : 8)) {
            case 0 -> new Check(Filter.equal(column, literal(maybe)), row -> order.apply(row, maybe) == 0);
            case 1 -> new Check(Filter.notEqual(column, literal(maybe)), row -> order.apply(row, maybe) != 0);
            case 2 -> new Check(Filter.less(column, literal(a)), present.and(row -> order.apply(row, a) < 0));
            case 3 -> new Check(Filter.greater(column, literal(a)), present.and(row -> order.apply(row, a) > 0));
            case 4 -> new Check(Filter.atMost(column, literal(a)), present.and(row -> order.apply(row, a) <= 0));
            case 5 -> new Check(Filter.atLeast(column, literal(a)), present.and(row -> order.apply(row, a) >= 0));
            case 6 ->
                new Check(
                        Filter.within(column, literal(a), literal(b)),
                        present.and(row -> order.apply(row, a) >= 0 && order.apply(row, b) <= 0));
            case 7 ->
                new Check(
                        Filter.in(column, Arrays.asList(literal(a), literal(b), literal(maybe))),
                        row -> Stream.of(a, b, maybe).anyMatch(value -> order.apply(row, value) == 0));
            default -> {
                String glob = values.pick(List.of("A*", "?", "*a*e", "[^AS]*", "S[1-3]?", "*"));
                Pattern regex = Pattern.compile(glob.replace("?", ".").replace("*", ".*"));
                yield new Check(
                        Filter.like(column, glob),
                        present.and(row -> regex.matcher((String) of.apply(row)).matches()));
            }
        };
    }

    private void chooseColumns() {
        List<String> chosen = random.nextInt(4) == 0 ? table.columns : some(4, c -> true, 1);
        query = chosen == table.columns ? query : query.select(chosen.toArray(String[]::new));
        List<String> sortOnly = some(1, c -> type(c).isOrdered() && !chosen.contains(c), 0);
        List<String> all = Stream.concat(chosen.stream(), sortOnly.stream()).toList();
        rows = rows.stream()
                .map(row -> all.stream().map(c -> get(row, c)).toList())
                .toList();
        chooseFill(0, 0, chosen.stream().map(this::type).toList());
        chooseSort(all, all.stream().filter(c -> type(c).isOrdered()).toList());
        rows = rows.stream().map(row -> row.subList(0, chosen.size())).toList();
    }

    private void chooseAggregates() {
        List<String> groupBy = some(2, c -> type(c).isOrdered() && !c.equals(table.time), 0);
        query = query.groupBy(groupBy.toArray(String[]::new));
        List<Function<List<Object>, Object>> keys = new ArrayList<>();
        groupBy.forEach(column -> keys.add(row -> ModelTable.asKey(get(row, column))));
        List<String> names = new ArrayList<>(groupBy);
        if (table.time != null && random.nextInt(3) == 0) {
            boolean isDate = type(table.time) == ColumnType.DATE;
            Duration width = isDate
                    ? Duration.ofDays(2)
                    : values.pick(List.of(Duration.ofMinutes(7), Duration.ofHours(5), Duration.ofDays(2)));
            query = query.bucket(width);
            keys.add(row -> {
                Instant start = Instant.ofEpochSecond(
                        Math.floorDiv(instant(row).getEpochSecond(), width.toSeconds()) * width.toSeconds());
                return isDate ? LocalDate.ofInstant(start, ZoneOffset.UTC) : start;
            });
            names.add(table.time);
        }
        Map<List<Object>, List<List<Object>>> groups =
                new TreeMap<>((a, b) -> Arrays.compare(a.toArray(), b.toArray(), ModelTable.VALUES));
        if (keys.isEmpty()) {
            groups.put(List.of(), new ArrayList<>());
        }
        rows.forEach(row -> groups.computeIfAbsent(
                        keys.stream().map(key -> key.apply(row)).toList(), k -> new ArrayList<>())
                .add(row));
        List<List<Object>> result =
                groups.keySet().stream().<List<Object>>map(ArrayList::new).toList();
        List<String> sortable = new ArrayList<>(names);
        List<ColumnType> types = new ArrayList<>(Collections.nCopies(keys.size(), ColumnType.MIXED));
        for (int m = 1 + random.nextInt(3); m > 0; m--) {
            types.add(addMeasure("m" + m, groups.values(), result, sortable));
            names.add("m" + m);
        }
        rows = result;
        chooseFill(keys.size(), groupBy.size(), types);
        chooseSort(names, sortable);
        ordered = true;
    }

    /** Returns the type that a fill would see. */
    private ColumnType addMeasure(
            String name, Collection<List<List<Object>>> groups, List<List<Object>> result, List<String> sortable) {
        String function = values.pick(values.pick(
                List.of(OF_ONE, OF_TWO, List.of("count", "first", "last"), List.of("min", "max", "distinct"))));
        String x = favourite(c -> switch (function) {
            case "count", "first", "last" -> true;
            case "min", "max" -> type(c).isOrdered();
            case "distinct" -> type(c).isOrdered() && !c.startsWith("byte");
            default -> NUMERIC.contains(c) || (function.equals("sum") && type(c).isDuration());
        });
        String y = OF_TWO.contains(function) ? favourite(NUMERIC::contains) : x;
        query = OF_TWO.contains(function) ? query.aggregate(name, function, x, y) : query.aggregate(name, function, x);
        Iterator<List<Object>> out = result.iterator();
        for (List<List<Object>> group : groups) {
            out.next()
                    .add(ModelFunctions.apply(
                            function,
                            type(x),
                            group.stream().map(row -> get(row, x)).toList(),
                            group.stream().map(row -> get(row, y)).toList()));
        }
        boolean keepsType = List.of("first", "last", "min", "max").contains(function);
        if (function.equals("count") || (keepsType && type(x).isOrdered())) {
            sortable.add(name);
        }
        return keepsType ? type(x) : ColumnType.FLOAT;
    }

    private void chooseFill(int from, int groupColumns, List<ColumnType> types) {
        int kind = random.nextInt(8);
        if (kind > 1) {
            return;
        }
        query = kind == 0 ? query.fillZero() : query.fillForward();
        ordered |= kind == 1;
        List<List<Object>> filled = new ArrayList<>();
        for (List<Object> row : rows) {
            List<Object> before = filled.isEmpty() ? null : filled.get(filled.size() - 1);
            boolean sameGroup =
                    before != null && before.subList(0, groupColumns).equals(row.subList(0, groupColumns));
            List<Object> copy = new ArrayList<>(row);
            for (int c = from; c < types.size(); c++) {
                if (copy.get(c) == null) {
                    copy.set(c, kind == 0 ? zero(types.get(c)) : sameGroup ? before.get(c) : null);
                }
            }
            filled.add(copy);
        }
        rows = filled;
    }

    private void chooseSort(List<String> names, List<String> sortable) {
        Comparator<List<Object>> order = Comparator.comparingInt(List::size);
        for (int i = sortable.isEmpty() || random.nextBoolean() ? 0 : 1 + random.nextInt(2); i > 0; i--) {
            String name = values.pick(sortable);
            int index = names.indexOf(name);
            boolean descends = random.nextBoolean();
            query = query.sortBy((descends ? "-" : "") + name);
            order = order.thenComparing(
                    row -> row.get(index), descends ? ModelTable.VALUES.reversed() : ModelTable.VALUES);
            ordered = true;
        }
        rows = rows.stream().sorted(order).toList();
    }

    private static Object zero(ColumnType type) {
        return switch (type) {
            case BYTE, SHORT -> Short.valueOf((short) 0);
            case INT -> Integer.valueOf(0);
            case LONG -> Long.valueOf(0);
            case REAL -> Float.valueOf(0);
            case FLOAT -> Double.valueOf(0);
            default -> type.isDuration() ? Duration.ZERO : null;
        };
    }

    private List<String> some(int most, Predicate<String> suits, int least) {
        int count = columns.stream().anyMatch(suits) ? least + random.nextInt(most - least + 1) : 0;
        return Stream.generate(() -> favourite(suits)).limit(count).distinct().toList();
    }

    /** Leans towards the columns that have indexes and orders. */
    private String favourite(Predicate<String> suits) {
        List<String> special = Stream.of(
                        Stream.ofNullable(table.time), table.sortedBy.stream().limit(1), table.keys.stream())
                .flatMap(Function.identity())
                .filter(suits)
                .toList();
        return values.pick(
                !special.isEmpty() && random.nextBoolean()
                        ? special
                        : columns.stream().filter(suits).toList());
    }

    private ColumnType type(String column) {
        return column.startsWith("ref.")
                ? reference.types.get(column.substring("ref.".length()))
                : table.types.get(column);
    }

    private Object get(List<Object> row, String column) {
        if (!column.startsWith("ref.")) {
            return table.get(row, column);
        }
        List<Object> foreign = references.get(table.get(row, "symbol"));
        return foreign == null ? null : reference.get(foreign, column.substring("ref.".length()));
    }

    private static Instant instant(List<Object> row) {
        return row.get(0) instanceof LocalDate date
                ? date.atStartOfDay(ZoneOffset.UTC).toInstant()
                : (Instant) row.get(0);
    }

    static Object literal(Object value) {
        return value instanceof ByteBuffer bytes ? Batches.bytes(bytes) : value;
    }

    void check(List<List<Object>> actual) {
        String what = query + " sorted by " + table.sortedBy + " keyed by " + table.keys;
        if (ordered) {
            assertSame(actual, rows, what);
        } else {
            assertThat(counted(actual).equals(counted(rows))).as(what).isTrue();
        }
    }

    static Map<List<Object>, Long> counted(List<List<Object>> rows) {
        return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
    }

    static void assertSame(List<List<Object>> actual, List<List<Object>> expected, String what) {
        assertThat(actual.size()).as(what).isEqualTo(expected.size());
        for (int row = 0; row < actual.size(); row++) {
            if (!close(actual.get(row), expected.get(row))) {
                assertThat(actual.get(row)).as("row %d of %s", row, what).isEqualTo(expected.get(row));
            }
        }
    }

    private static boolean close(Object a, Object b) {
        if (a instanceof List<?> x && b instanceof List<?> y) {
            return x.size() == y.size() && IntStream.range(0, x.size()).allMatch(i -> close(x.get(i), y.get(i)));
        }
        if (a instanceof Double x && b instanceof Double y) {
            return Math.abs(x - y) <= 1e-8 * Math.max(1, Math.abs(y));
        }
        return Objects.equals(ModelTable.asKey(a), ModelTable.asKey(b));
    }
}
