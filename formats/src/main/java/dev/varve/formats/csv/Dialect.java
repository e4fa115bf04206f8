package dev.varve.formats.csv;

import static java.util.stream.Collectors.groupingBy;

import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.DateOrder;
import dev.varve.formats.text.Keywords;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.Spelt;
import dev.varve.type.ColumnType;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the first rows of a file show of how it spells its values.
 *
 * @param quotesText the fields whose text is always in quotes, as R's is, so that a bare NA there is null
 */
record Dialect(ReadOptions options, BitSet quotesText) {
    static final int ROWS = 10_000;

    /** Text with several points is more often an address or a version than a number. */
    private static final Pattern ADDRESS = Pattern.compile("[12]?\\d?\\d(\\.[12]\\d\\d){3}");

    /** {@code types} has that of each field, or {@code MIXED} where it is unknown. The user's word comes first. */
    static Dialect of(Header header, List<HeadRow> rows, List<ColumnType> types, ReadOptions options) {
        Notation notation = options.notation();
        if (notation.separators() == Separators.UNKNOWN) {
            Map<Separators, Integer> shown = new EnumMap<>(Separators.class);
            values(rows, types, type -> type.isInteger() || type.isFloating())
                    .filter(value -> value.indexOf('.') >= 0 || value.indexOf(',') >= 0)
                    .filter(value -> value.indexOf(',') >= 0
                            || value.indexOf('.') == value.lastIndexOf('.')
                            || (header.delimiter() == ';'
                                    && !ADDRESS.matcher(value).matches()))
                    .forEach(value -> shown.merge(Separators.shownBy(value), 1, Integer::sum));
            Separators prevailing = Separators.prevailing(shown);
            // Semicolons come from countries where 1.234 is a thousand and more.
            boolean silent = prevailing == Separators.UNKNOWN && header.delimiter() != ';';
            notation = notation.with(silent ? Separators.POINT : prevailing);
        }
        if (notation.order() == null) {
            // Where dates disagree, those of the rarer order are bad rows.
            Map<DateOrder, Long> shown = values(rows, types, ColumnType::isInstant)
                    .flatMap(value -> DateOrder.shownBy(value).stream())
                    .collect(groupingBy(order -> order, TreeMap::new, Collectors.counting()));
            if (!shown.isEmpty()) {
                notation = notation.with(Collections.max(shown.entrySet(), Map.Entry.comparingByValue())
                        .getKey());
            }
        }
        return new Dialect(
                options.with(notation), header.isAllQuoted() ? quotesText(rows, types.size()) : new BitSet());
    }

    /** ClickHouse, MySQL and PostgreSQL write a null as \N. */
    boolean isNullText(int field, byte[] text, int from, int to) {
        return quotesText.get(field)
                ? Keywords.isNull(text, from, to)
                : to - from == 2 && text[from] == '\\' && text[from + 1] == 'N';
    }

    private static Stream<String> values(List<HeadRow> rows, List<ColumnType> types, Predicate<ColumnType> wanted) {
        return IntStream.range(0, types.size())
                .filter(field -> types.get(field) == ColumnType.MIXED || wanted.test(types.get(field)))
                .boxed()
                .flatMap(field ->
                        rows.stream().filter(row -> row.width() == types.size()).map(row -> row.field(field)));
    }

    private static BitSet quotesText(List<HeadRow> rows, int width) {
        BitSet quoted = new BitSet();
        BitSet bare = new BitSet();
        for (HeadRow row : rows) {
            for (int field = 0; field < Math.min(width, row.width()); field++) {
                String value = row.field(field);
                if (!row.quoted().get(field)) {
                    bare.set(field, bare.get(field) || !Spelt.isNull(value));
                } else if (!quoted.get(field)
                        && value.chars().allMatch(Character::isLetterOrDigit)
                        && !Spelt.isNull(value)) {
                    // Only quotes that the value did not need show a habit.
                    quoted.set(field);
                }
            }
        }
        quoted.andNot(bare);
        return quoted;
    }
}
