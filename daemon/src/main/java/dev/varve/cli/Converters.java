package dev.varve.cli;

import dev.varve.LoadMode;
import dev.varve.cli.files.ReadFlags;
import dev.varve.cli.query.QueryFlags;
import dev.varve.formats.output.OutputFormat;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.text.DateOrder;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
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
}
