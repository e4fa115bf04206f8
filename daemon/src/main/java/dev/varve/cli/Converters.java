package dev.varve.cli;

import dev.varve.LoadMode;
import dev.varve.archive.Moment;
import dev.varve.cli.files.ReadFlags;
import dev.varve.cli.query.QueryFlags;
import dev.varve.formats.output.OutputFormat;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.text.DateOrder;
import dev.varve.formats.text.ValueText;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.net.URI;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags. A refusal says what a right value is, where picocli's own would name a Java class. */
final class Converters {
    private Converters() {}

    static CommandLine addTo(CommandLine parser) {
        return parser.registerConverter(ZoneId.class, Converters::zone)
                .registerConverter(Moment.class, Converters::moment)
                .registerConverter(URI.class, Converters::url)
                .registerConverter(Long.class, Converters::number)
                .registerConverter(Charset.class, Converters::encoding)
                .registerConverter(LoadMode.class, word -> choice(word, LoadMode.values()))
                .registerConverter(Quoting.class, word -> choice(word, Quoting.values()))
                .registerConverter(DateOrder.class, word -> choice(word, DateOrder.values()))
                .registerConverter(ReadFlags.Decimal.class, word -> choice(word, ReadFlags.Decimal.values()))
                .registerConverter(OutputFormat.class, word -> choice(word, OutputFormat.values()))
                .registerConverter(QueryFlags.Fill.class, word -> choice(word, QueryFlags.Fill.values()));
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw wrong(name, "a time zone, such as America/New_York, UTC or +05:30");
        }
    }

    private static long number(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw wrong(text, "a whole number");
        }
    }

    private static Charset encoding(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw wrong(name, "an encoding, such as windows-1252, ISO-8859-1 or Shift_JIS");
        }
    }

    private static <E extends Enum<E>> E choice(String word, E[] choices) {
        List<String> words = Arrays.stream(choices)
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        int found = words.indexOf(word.toLowerCase(Locale.ROOT));
        if (found < 0) {
            throw wrong(word, "one of " + String.join(", ", words));
        }
        return choices[found];
    }

    private static TypeConversionException wrong(String value, String wanted) {
        return new TypeConversionException("'" + value + "' is not " + wanted);
    }

    private static Moment moment(String text) {
        try {
            return text.equals("end")
                    ? Moment.END
                    : text.matches("[1-9]\\d{0,17}")
                            ? new Moment.Position(Long.parseLong(text))
                            : new Moment.Time(instant(text));
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(
                    Visible.excerpt(text) + " is not a position, a time such as 2026-01-05T10:00:00Z, or end");
        }
    }

    /** One past the range of a timestamp is still read, to the millisecond. */
    private static Instant instant(String text) {
        try {
            return Instant.ofEpochSecond(0, ValueText.parseTime(ColumnType.TIMESTAMP, text, ZoneOffset.UTC));
        } catch (IllegalArgumentException e) {
            return Instant.ofEpochMilli(ValueText.parseTime(ColumnType.DATETIME, text, ZoneOffset.UTC));
        }
    }

    /** It is not quoted, since it may hold a password. */
    private static URI url(String text) {
        if (!text.matches("https?://(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(:\\d{1,5})?(/[\\w./~-]*)?")) {
            throw new TypeConversionException(
                    "write a URL such as http://host:8080, and put any token in VARVE_FOLLOW_TOKEN");
        }
        return URI.create(text);
    }
}
