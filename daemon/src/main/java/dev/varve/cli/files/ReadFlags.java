package dev.varve.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.read.ColumnNames;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.CountUnit;
import dev.varve.formats.text.DateOrder;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.TimePattern;
import dev.varve.formats.text.ValueText;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the files of a command cannot say about themselves. */
public final class ReadFlags {
    /** Puts these flags after a command's own in its help. */
    private static final int LATER = 40;

    private static final Pattern FOR_A_COLUMN = Pattern.compile("(?s)(.+)=([^=]+)");

    /** The words of {@code --decimal}. */
    public enum Decimal {
        POINT,
        COMMA
    }

    @Option(
            names = "--skip",
            paramLabel = "COLUMN",
            order = LATER,
            description = "Leave out this column of the files. Repeat it for more.")
    List<String> skipped = new ArrayList<>();

    @Option(
            names = "--null",
            paramLabel = "TEXT",
            order = LATER,
            description = "A further spelling of null, in every column. Repeat it for more.")
    List<String> nulls = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = LATER,
            description = "The encoding of text that has no byte-order mark. By default UTF-8.")
    Charset encoding = UTF_8;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            order = LATER,
            description = "That of CSV, or the word tab. By default a comma, semicolon, tab or bar, whichever fits.")
    @Nullable
    String delimiter;

    @Option(
            names = "--quoting",
            paramLabel = "HOW",
            order = LATER,
            description =
                    "How CSV writes a quote inside quotes: doubled, the default; backslash, as Spark does; or none, if it has no quoting.")
    Quoting quoting = Quoting.DOUBLED;

    @Option(
            names = "--header-line",
            paramLabel = "N",
            order = LATER,
            description = "The line of a CSV file's header. What is above it is left out.")
    @Nullable
    Long headerLine;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            order = LATER,
            description =
                    "The names of the fields, with commas, for CSV that has no header. With --header-line they replace that line's.")
    @Nullable
    String columns;

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            order = LATER,
            description = "point or comma. The other may then separate thousands.")
    @Nullable
    Decimal decimal;

    @Option(
            names = "--tz",
            paramLabel = "ZONE",
            order = LATER,
            description = "The zone of times that name none. By default UTC.")
    ZoneId zone = ZoneOffset.UTC;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            order = LATER,
            description = "dmy or mdy, for dates such as 01/02/2026.")
    @Nullable
    DateOrder order;

    @Option(
            names = "--time-format",
            paramLabel = "[COLUMN=]PATTERN",
            order = LATER,
            description = "A pattern for times, as in dd.MM.yy HH:mm or %%d.%%m.%%y %%H:%%M.")
    List<String> patterns = new ArrayList<>();

    @Option(
            names = "--time-unit",
            paramLabel = "[COLUMN=]UNIT",
            order = LATER,
            description = "What times that are bare numbers count, since 1970 or --date: d, h, m, s, ms, us or ns.")
    List<String> units = new ArrayList<>();

    @Option(
            names = "--date",
            paramLabel = "DATE",
            order = LATER,
            description = "The date of times of day, and the date or time from which bare numbers count.")
    @Nullable
    String date;

    public ReadOptions options(int batchRows) {
        Map<String, CountUnit> unitOf = byColumn("--time-unit", units, CountUnit::named);
        Map<String, TimePattern> patternOf = byColumn("--time-format", patterns, TimePattern::new);
        Separators separators = decimal == null
                ? Separators.UNKNOWN
                : decimal == Decimal.POINT ? Separators.POINT_AND_THOUSANDS : Separators.COMMA_AND_THOUSANDS;
        Notation notation =
                new Notation(zone, separators, order, unitOf.remove(""), origin(), patternOf.remove(""), nulls);
        return new ReadOptions(encoding, shape(), notation, unitOf, patternOf, skipped, batchRows);
    }

    /** A slip in a name would otherwise go unnoticed, or show as a fault of the file. */
    public static void requireColumns(ReadOptions options, List<String> columns) {
        ColumnNames known = new ColumnNames(columns);
        Stream.concat(options.units().keySet().stream(), options.patterns().keySet().stream())
                .filter(name -> !known.isKnown(name))
                .findFirst()
                .ifPresent(name -> {
                    throw Fault.request("there is no column " + Visible.excerpt(name) + " to give a unit or a pattern; "
                            + Spelling.hint(name, columns));
                });
    }

    private ReadOptions.CsvShape shape() {
        String character = delimiter == null ? "\0" : List.of("tab", "\\t").contains(delimiter) ? "\t" : delimiter;
        if (delimiter != null && !character.matches("[\\x01-\\x7e&&[^\"\r\n\\p{Alnum}]]")) {
            throw Fault.request("--delimiter: " + Visible.excerpt(delimiter)
                    + " is not one ASCII character that could separate fields");
        }
        if (headerLine != null && (headerLine < 1 || headerLine > Integer.MAX_VALUE)) {
            throw Fault.request("--header-line: lines count from 1; for a file with no header, give --columns alone");
        }
        return new ReadOptions.CsvShape(
                (byte) character.charAt(0),
                quoting,
                headerLine == null ? 0 : headerLine.intValue(),
                columns == null
                        ? List.of()
                        : Stream.of(columns.split(",", -1)).map(String::strip).toList());
    }

    private @Nullable LocalDateTime origin() {
        if (date == null) {
            return null;
        }
        try {
            Instant wall = Instant.ofEpochMilli(ValueText.parseTime(ColumnType.DATETIME, date, ZoneOffset.UTC));
            if (wall.toEpochMilli() == ValueText.parseTime(ColumnType.DATETIME, date, ZoneOffset.ofHours(1))) {
                throw Fault.request("--date is a wall time; name its zone with --tz");
            }
            return LocalDateTime.ofInstant(wall, ZoneOffset.UTC);
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.REQUEST, "--date: " + e.getMessage(), e);
        }
    }

    /** The setting for all columns is under the empty name. */
    private static <T> Map<String, T> byColumn(String flag, List<String> values, Function<String, T> reader) {
        Map<String, T> settings = new HashMap<>();
        for (String value : values) {
            Matcher named = FOR_A_COLUMN.matcher(value);
            try {
                if (settings.put(
                                named.matches() ? named.group(1) : "",
                                reader.apply(named.matches() ? named.group(2) : value))
                        != null) {
                    throw Fault.request(flag + " is given twice; put a column's name and = in front of one");
                }
            } catch (IllegalArgumentException e) {
                throw new Fault(Fault.Kind.REQUEST, flag + " " + Visible.excerpt(value) + ": " + e.getMessage(), e);
            }
        }
        return settings;
    }
}
