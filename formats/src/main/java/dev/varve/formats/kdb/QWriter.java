package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.text.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Serialises Java's values for q. Text is a string unless it is a {@link Symbol}, a map is a dictionary with symbols
 * for keys, and a list is a general one unless all its items are symbols.
 */
public final class QWriter {

    public record Symbol(String name) {}

    /** What a call gets in place of a result. */
    public record Failure(String cause) {}

    /** A table, from rows that all have the same keys. */
    public record Records(List<String> keys, List<? extends Map<String, ?>> rows) {}

    private final Bytes out;

    QWriter(Bytes out) {
        this.out = out;
    }

    static void start(int type, int count, Bytes out) {
        out.add(type);
        out.add(0);
        out.addWord(count, Integer.BYTES);
    }

    void write(@Nullable Object value) {
        if (value == null) {
            out.add(Atoms.GENERIC_NULL, 0, Atoms.GENERIC_NULL.length);
        } else if (value instanceof String text) {
            byte[] bytes = text.getBytes(UTF_8);
            start(QType.CHAR.number, bytes.length, out);
            out.add(bytes, 0, bytes.length);
        } else if (value instanceof List<?> items) {
            list(items);
        } else if (value instanceof Map<?, ?> members) {
            out.add(QType.DICTIONARY);
            symbols(members.keySet().stream().map(String::valueOf).toList());
            list(new ArrayList<>(members.values()));
        } else if (value instanceof Records table) {
            Map<String, List<?>> columns = new LinkedHashMap<>();
            table.keys()
                    .forEach(key -> columns.put(
                            key, table.rows().stream().map(row -> row.get(key)).toList()));
            out.add(QType.TABLE);
            out.add(0);
            write(columns);
        } else if (value instanceof QTable table) {
            table.writeTo(this, out);
        } else if (value instanceof Failure failure) {
            out.add(QType.ERROR);
            symbol(failure.cause());
        } else {
            out.add(-typeOf(value)
                    .orElseThrow(() -> new IllegalArgumentException("q has no " + value.getClass()))
                    .number);
            atom(value);
        }
    }

    void symbols(List<String> names) {
        start(QType.SYMBOL.number, names.size(), out);
        names.forEach(this::symbol);
    }

    /** In q, a list of atoms of one type is a vector. */
    private void list(List<?> items) {
        List<Optional<QType>> types =
                items.stream().map(QWriter::typeOf).distinct().toList();
        Optional<QType> only = types.size() == 1 ? types.get(0) : Optional.empty();
        start(only.map(type -> type.number).orElse(QType.LIST), items.size(), out);
        items.forEach(only.isPresent() ? this::atom : this::write);
    }

    private void atom(Object value) {
        QType type = typeOf(value).orElseThrow();
        switch (type) {
            case SYMBOL -> symbol(((Symbol) value).name());
            case BOOLEAN -> out.add(value.equals(true) ? 1 : 0);
            case DATE -> out.addWord(ChronoUnit.DAYS.between(Values.EPOCH, (LocalDate) value), type.width);
            case TIMESPAN -> out.addWord(((Duration) value).toNanos(), type.width);
            case TIMESTAMP -> out.addWord(timestamp((Instant) value), type.width);
            default -> out.addWord(((Number) value).longValue(), type.width);
        }
    }

    /** What lies past q's range is one of its infinities. */
    private static long timestamp(Instant time) {
        try {
            return Math.max(
                    -Long.MAX_VALUE,
                    Duration.between(Values.EPOCH.atStartOfDay().toInstant(ZoneOffset.UTC), time)
                            .toNanos());
        } catch (ArithmeticException e) {
            return time.isAfter(Instant.EPOCH) ? Long.MAX_VALUE : -Long.MAX_VALUE;
        }
    }

    private void symbol(String name) {
        out.add(name.replace("\0", "\\0"));
        out.add(0);
    }

    private static Optional<QType> typeOf(@Nullable Object value) {
        return Optional.ofNullable(value == null ? null : Types.OF_CLASS.get(value.getClass()));
    }

    private static final class Types {
        static final Map<Class<?>, QType> OF_CLASS = Map.of(
                Symbol.class,
                QType.SYMBOL,
                LocalDate.class,
                QType.DATE,
                Boolean.class,
                QType.BOOLEAN,
                Short.class,
                QType.SHORT,
                Integer.class,
                QType.INT,
                Long.class,
                QType.LONG,
                Instant.class,
                QType.TIMESTAMP,
                Duration.class,
                QType.TIMESPAN);
    }
}
