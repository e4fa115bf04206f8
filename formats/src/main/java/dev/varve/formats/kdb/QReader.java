package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a small q object as Java's values: symbols and strings as text, vectors as lists, dictionaries as maps, a table
 * as the map of its columns, and timestamps as wall times. Nulls and functions are null.
 */
final class QReader {
    private static final Values VALUES = new Values(UTF_8);

    private final Cursor in;

    private QReader(Cursor in) {
        this.in = in;
    }

    /** The object has been walked, so its depth and its counts are sound. A q error is thrown. */
    static @Nullable Object read(Cursor in) {
        return new QReader(in).object();
    }

    private @Nullable Object object() {
        int type = in.int8();
        if (type == QType.ERROR) {
            throw Fault.input(in.name() + " is the error " + Visible.excerpt(new String(in.symbol(), UTF_8)));
        }
        if (type == -QType.CHAR.number || type == QType.CHAR.number) {
            return new String(in.bytes(type < 0 ? 1 : count()), UTF_8);
        }
        if (type == QType.BYTE.number) {
            return in.bytes(count());
        }
        if (QType.isSimple(Math.abs(type))) {
            List<@Nullable Object> values = values(QType.of(Math.abs(type), in), type < 0 ? 1 : count());
            return type < 0 ? values.get(0) : values;
        }
        if (type == QType.LIST) {
            return Stream.generate(this::object).limit(count()).toList();
        }
        if (type == QType.TABLE) {
            in.int8();
            return object();
        }
        if (type == QType.DICTIONARY || type == QType.SORTED_DICTIONARY) {
            return dictionary(object(), object());
        }
        Serial.skip(in.seek(in.position() - 1));
        return null;
    }

    /** A keyed table is the map of all its columns. */
    private Map<String, @Nullable Object> dictionary(@Nullable Object keys, @Nullable Object values) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        if (keys instanceof Map<?, ?> key && values instanceof Map<?, ?> rest) {
            Stream.of(key, rest)
                    .forEach(columns -> columns.forEach((name, column) -> members.put(String.valueOf(name), column)));
            return members;
        }
        if (!(keys instanceof List<?> names) || !(values instanceof List<?> items) || names.size() != items.size()) {
            throw in.damage("a dictionary needs a list of names, and as many values");
        }
        for (int i = 0; i < names.size(); i++) {
            if (names.get(i) != null && !names.get(i).equals("")) {
                members.put(String.valueOf(names.get(i)), items.get(i));
            }
        }
        return members;
    }

    private List<@Nullable Object> values(QType type, int count) {
        List<@Nullable Object> values = new ArrayList<>();
        try (Arena scratch = new Arena()) {
            VecBuilder builder = VecBuilder.plain(type.type, scratch);
            for (int i = 0; i < count; i++) {
                if (type == QType.SYMBOL) {
                    values.add(new String(in.symbol(), UTF_8));
                    continue;
                }
                builder.clear();
                VALUES.append(type, in, builder);
                Vec one = builder.build();
                values.add(one.isNull(0) ? null : value(type.type, one));
            }
        }
        return values;
    }

    private static Object value(ColumnType type, Vec one) {
        if (type == ColumnType.GUID) {
            ByteBuffer halves = one.bytes().duplicate().order(ByteOrder.BIG_ENDIAN);
            return new UUID(halves.getLong(0), halves.getLong(Long.BYTES));
        }
        if (type.isFloating()) {
            return one.number(0);
        }
        long word = one.integer(0);
        return switch (type) {
            case BOOLEAN -> word != 0;
            case TIMESTAMP -> LocalDateTime.ofInstant(Instant.ofEpochSecond(0, word), ZoneOffset.UTC);
            case DATETIME -> LocalDateTime.ofInstant(Instant.ofEpochMilli(word), ZoneOffset.UTC);
            case DATE, MONTH -> LocalDate.ofEpochDay(word);
            case TIMESPAN -> Duration.ofNanos(word);
            case TIME -> Duration.ofMillis(word);
            case MINUTE, SECOND -> Duration.ofSeconds(word);
            default -> word;
        };
    }

    private int count() {
        in.int8();
        return in.int32();
    }
}
