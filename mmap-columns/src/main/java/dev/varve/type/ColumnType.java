package dev.varve.type;

import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.varve.fault.Spelling;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The column types, under their q names: 18 scalars, a list of each, and mixed values. */
public enum ColumnType {
    BOOLEAN(Layout.BITS, 0),
    GUID(Layout.FIXED, 16),
    /** Unsigned. */
    BYTE(Layout.FIXED, 1),
    SHORT(Layout.FIXED, 2),
    INT(Layout.FIXED, 4),
    LONG(Layout.FIXED, 8),
    REAL(Layout.FIXED, 4),
    FLOAT(Layout.FIXED, 8),
    /** One Unicode code point, stored as a symbol is. */
    CHAR(Layout.CODED, 0),
    SYMBOL(Layout.CODED, 0),
    /** Nanoseconds since 1970, UTC. */
    TIMESTAMP(Layout.FIXED, 8),
    /** The month's first day, in days since 1970. */
    MONTH(Layout.FIXED, 4),
    /** Days since 1970. */
    DATE(Layout.FIXED, 4),
    /** Milliseconds since 1970, UTC. */
    DATETIME(Layout.FIXED, 8),
    /** A duration in nanoseconds. */
    TIMESPAN(Layout.FIXED, 8),
    /** A duration in seconds that is a whole number of minutes. Arrow has no coarser unit. */
    MINUTE(Layout.FIXED, 8),
    /** A duration in seconds. */
    SECOND(Layout.FIXED, 8),
    /** A duration in milliseconds. */
    TIME(Layout.FIXED, 8),

    BOOLEANS(Layout.LIST, BOOLEAN),
    GUIDS(Layout.LIST, GUID),
    BYTES(Layout.VARIABLE, BYTE),
    SHORTS(Layout.LIST, SHORT),
    INTS(Layout.LIST, INT),
    LONGS(Layout.LIST, LONG),
    REALS(Layout.LIST, REAL),
    FLOATS(Layout.LIST, FLOAT),
    STRING(Layout.VARIABLE, CHAR),
    SYMBOLS(Layout.LIST, SYMBOL),
    TIMESTAMPS(Layout.LIST, TIMESTAMP),
    MONTHS(Layout.LIST, MONTH),
    DATES(Layout.LIST, DATE),
    DATETIMES(Layout.LIST, DATETIME),
    TIMESPANS(Layout.LIST, TIMESPAN),
    MINUTES(Layout.LIST, MINUTE),
    SECONDS(Layout.LIST, SECOND),
    TIMES(Layout.LIST, TIME),

    /** Any q value, as its serialised bytes. */
    MIXED(Layout.VARIABLE, 0);

    public static final long NANOS_PER_DAY = 86_400_000_000_000L;

    private static final Map<String, ColumnType> BY_NAME =
            Arrays.stream(values()).collect(toUnmodifiableMap(ColumnType::qName, type -> type));

    private final String qName = name().toLowerCase(Locale.ROOT);
    private final Layout layout;
    private final int width;
    private final @Nullable ColumnType element;

    ColumnType(Layout layout, int width) {
        this.layout = layout;
        this.width = width;
        this.element = null;
    }

    ColumnType(Layout layout, ColumnType element) {
        this.layout = layout;
        this.width = 0;
        this.element = element;
    }

    /** The type of this q name. The mixed type is written as the empty name or as {@code mixed}. */
    public static Optional<ColumnType> named(String qName) {
        return Optional.ofNullable(qName.isEmpty() ? MIXED : BY_NAME.get(qName));
    }

    /** For a message about a name that is no type's. */
    public static String hint(String wrong) {
        return Spelling.hint(
                wrong, Arrays.stream(values()).map(ColumnType::qName).toList());
    }

    public String qName() {
        return qName;
    }

    public Layout layout() {
        return layout;
    }

    /** Bytes a value, for the fixed layout. */
    public int width() {
        return width;
    }

    /** The scalar that this type is a list of. */
    public ColumnType element() {
        if (element == null) {
            throw new IllegalStateException(qName() + " is not a list type");
        }
        return element;
    }

    /** The list type of this scalar. */
    public ColumnType plural() {
        return Arrays.stream(values())
                .filter(t -> t.element == this)
                .findFirst()
                .orElseThrow();
    }

    /** Whether values have an order and an identity, and so can be sorted, grouped and used as keys. */
    public boolean isOrdered() {
        return layout != Layout.LIST && this != MIXED;
    }

    public boolean isText() {
        return layout == Layout.CODED || this == STRING;
    }

    public boolean isFloating() {
        return this == REAL || this == FLOAT;
    }

    public boolean isInteger() {
        return this == BYTE || this == SHORT || this == INT || this == LONG;
    }

    /** Whether a value is a point in time. */
    public boolean isInstant() {
        return this == TIMESTAMP || this == DATETIME || this == DATE || this == MONTH;
    }

    public boolean isDuration() {
        return this == TIMESPAN || this == MINUTE || this == SECOND || this == TIME;
    }

    /** Whether a value fits one {@code long}: booleans, numbers and times. */
    public boolean isWord() {
        return layout == Layout.BITS || (layout == Layout.FIXED && this != GUID);
    }

    /** Nanoseconds in one stored unit of an instant or a duration. */
    public long unitNanos() {
        return switch (this) {
            case TIMESTAMP, TIMESPAN -> 1;
            case DATETIME, TIME -> 1_000_000;
            case MINUTE, SECOND -> 1_000_000_000;
            case DATE, MONTH -> NANOS_PER_DAY;
            default -> throw new IllegalStateException(qName() + " is not a time");
        };
    }
}
