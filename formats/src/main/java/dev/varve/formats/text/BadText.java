package dev.varve.formats.text;

import dev.varve.type.ColumnType;
import dev.varve.type.Layout;

/** Text that is not a value of its type. The message shows the text, the cause and a right value. */
public final class BadText extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final ColumnType type;
    private final String cause;
    private final String remedy;

    public BadText(ColumnType type, byte[] text, int from, int to, String cause) {
        this(type, Visible.excerpt(text, from, to), cause, "");
    }

    private BadText(ColumnType type, String excerpt, String cause, String remedy) {
        super(
                remedy.isEmpty()
                        ? excerpt + " is not a valid " + type.qName() + " value: " + cause
                                + (type.isText() ? "" : "; a right one looks like " + example(type))
                        : excerpt + " is ambiguous as a " + type.qName() + " value: " + cause + "; settle it with "
                                + remedy);
        this.type = type;
        this.cause = cause;
        this.remedy = remedy;
    }

    /** For text that has several meanings, between which some flags choose. */
    static BadText ambiguous(ColumnType type, byte[] text, int from, int to, String cause, String flags) {
        return new BadText(type, Visible.excerpt(text, from, to), cause, flags);
    }

    /** The flags that would give the text one meaning. Empty if it has none. */
    public String remedy() {
        return remedy;
    }

    /** A file may have millions of these, and none is a fault of the code. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }

    /** The same complaint, about the text as it was before it was rewritten. */
    BadText about(byte[] text, int from, int to) {
        return new BadText(type, Visible.excerpt(text, from, to), cause, remedy);
    }

    private static String example(ColumnType type) {
        if (type.layout() == Layout.LIST) {
            ColumnType element = type.element();
            boolean bare = element == ColumnType.BOOLEAN || element.isInteger() || element.isFloating();
            return bare ? "[" + example(element) + ",null]" : "[\"" + example(element) + "\",null]";
        }
        return switch (type) {
            case BOOLEAN -> "true";
            case GUID -> "123e4567-e89b-12d3-a456-426614174000";
            case BYTE, SHORT, INT, LONG -> "42";
            case REAL, FLOAT -> "1234.5";
            case TIMESTAMP -> "2026-01-05T10:00:00.123456789";
            case DATETIME -> "2026-01-05T10:00:00.123";
            case DATE -> "2026-01-05";
            case MONTH -> "2026-01";
            case TIMESPAN -> "0D12:30:01.123456789";
            case MINUTE -> "12:30";
            case SECOND -> "12:30:01";
            case TIME -> "12:30:01.250";
            case BYTES, MIXED -> "0x01ff";
            default -> "abc";
        };
    }
}
