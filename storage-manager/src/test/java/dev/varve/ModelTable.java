package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table as a plain list of rows in order of arrival. Its first column is the partition column, if it has one. */
final class ModelTable {
    static final Comparator<Object> VALUES = Comparator.nullsFirst(ModelTable::compare);

    final String name;
    final Map<String, ColumnType> types;
    final List<String> columns;
    final String time;
    final List<String> keys;
    final List<String> sortedBy;
    private final List<List<Object>> rows = new ArrayList<>();
    private List<List<Object>> current;

    ModelTable(String name, Map<String, ColumnType> types, String time, List<String> keys, List<String> sortedBy) {
        this.name = name;
        this.types = types;
        this.columns = List.copyOf(types.keySet());
        this.time = time;
        this.keys = keys;
        this.sortedBy = sortedBy;
    }

    void append(List<List<Object>> batch) {
        rows.addAll(batch);
        current = null;
    }

    void overwrite(List<List<Object>> batch) {
        Set<LocalDate> dates = batch.stream().map(this::date).collect(Collectors.toSet());
        rows.removeIf(row -> dates.contains(date(row)));
        append(batch);
    }

    void delete(List<List<Object>> chosen) {
        Set<List<Object>> kept = Collections.newSetFromMap(new IdentityHashMap<>());
        kept.addAll(current());
        chosen.forEach(kept::remove);
        rows.removeIf(row -> !kept.contains(row));
        current = null;
    }

    /** Gives a column another type, and each of its values that is not null another value. */
    void change(String column, ColumnType type, UnaryOperator<Object> value) {
        int index = columns.indexOf(column);
        types.put(column, type);
        rows.forEach(row -> row.set(index, row.get(index) == null ? null : value.apply(row.get(index))));
        current = null;
    }

    /** The newest row of each key and date, by time, then the sort columns, then arrival. */
    List<List<Object>> current() {
        if (current == null) {
            Set<List<Object>> seen = new HashSet<>();
            current = new ArrayList<>();
            for (int i = rows.size() - 1; i >= 0; i--) {
                List<Object> row = rows.get(i);
                if (keys.isEmpty()
                        || seen.add(List.of(
                                date(row),
                                keys.stream().map(k -> asKey(get(row, k))).toList()))) {
                    current.add(row);
                }
            }
            Collections.reverse(current);
            Comparator<List<Object>> order = Comparator.comparingInt(List::size);
            for (String column :
                    Stream.concat(Stream.ofNullable(time), sortedBy.stream()).toList()) {
                int index = columns.indexOf(column);
                order = order.thenComparing(row -> row.get(index), VALUES);
            }
            current.sort(order);
        }
        return current;
    }

    Object get(List<Object> row, String column) {
        return row.get(columns.indexOf(column));
    }

    /** The two zeros are one key. */
    static Object asKey(Object value) {
        if (value instanceof Double number) {
            return number + 0.0;
        }
        return value instanceof Float number ? (Object) (number + 0f) : value;
    }

    private LocalDate date(List<Object> row) {
        if (time == null) {
            return LocalDate.MIN;
        }
        return row.get(0) instanceof Instant instant
                ? LocalDate.ofInstant(instant, ZoneOffset.UTC)
                : (LocalDate) row.get(0);
    }

    @SuppressWarnings("unchecked")
    private static int compare(Object a, Object b) {
        if (a instanceof String text) {
            return Arrays.compareUnsigned(text.getBytes(UTF_8), ((String) b).getBytes(UTF_8));
        }
        if (a instanceof UUID uuid) {
            return Arrays.compareUnsigned(Batches.bytes(uuid), Batches.bytes((UUID) b));
        }
        if (a instanceof ByteBuffer bytes) {
            return Arrays.compareUnsigned(Batches.bytes(bytes), Batches.bytes((ByteBuffer) b));
        }
        return ((Comparable<Object>) asKey(a)).compareTo(asKey(b));
    }

    /** With a column of each type, named for it. */
    static ModelTable of(
            String name, List<ColumnType> types, ColumnType time, List<String> keys, List<String> sortedBy) {
        Map<String, ColumnType> columns = new LinkedHashMap<>();
        Optional.ofNullable(time).ifPresent(type -> columns.put("at", type));
        types.forEach(type -> columns.put(type.qName(), type));
        return new ModelTable(name, columns, time == null ? null : "at", keys, sortedBy);
    }
}
