package dev.varve.formats.csv;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.Spelt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the header of a file whose table is unknown: the row that has words where the others have numbers and times.
 */
record HeaderGuess(Head head, ReadOptions options) {
    /** A title may hold a date or a number, and so pass for a row of values. */
    private static final int MOST_TITLES_LIKE_DATA = 2;

    Header find() throws IOException {
        List<Head.Reading> readings = head.readings(options.csv());
        if (!options.csv().columns().isEmpty()) {
            return Header.given(readings, options.csv());
        }
        Head.Reading reading = Header.best(readings, HeaderGuess::evenness);
        if (options.csv().headerLine() > 0) {
            return Header.of(head, reading, reading.rows().get(0));
        }
        int width = usualWidth(reading);
        List<HeadRow> rows = reading.rows().stream()
                .filter(row -> Math.abs(row.width() - width)
                        <= (width > 2 || !row.quoted().isEmpty() ? 1 : 0))
                .toList();
        int[] typed = IntStream.range(0, width)
                .filter(field -> isTyped(rows, width, field))
                .toArray();
        if (typed.length == 0) {
            return Header.of(
                    head,
                    reading,
                    rows.stream()
                            .filter(row -> 2 * row.filled() > width)
                            .findFirst()
                            .orElse(reading.rows().get(0)));
        }
        return wordiest(rows, width, typed)
                .map(row -> Header.of(head, reading, row))
                .orElseGet(() -> Header.named(
                        reading,
                        IntStream.rangeClosed(1, width)
                                .mapToObj(n -> "column" + n)
                                .toList(),
                        options.csv()));
    }

    /** Notes about a file often look like a header too. They have a mark before them, or a blank line after. */
    private Optional<HeadRow> wordiest(List<HeadRow> rows, int width, int[] typed) {
        List<HeadRow> candidates = new ArrayList<>();
        int likeData = 0;
        for (int index = 0; index < rows.size() && likeData <= MOST_TITLES_LIKE_DATA; index++) {
            HeadRow row = rows.get(index);
            long words = words(row, width, typed);
            if (isNumbering(row) && index == 0) {
                return Optional.of(row);
            }
            if (words == 0 || (words < typed.length && hasTime(row))) {
                likeData++;
            } else if (2 * row.filled() >= width && (likeData == 0 || words == typed.length)) {
                candidates.add(row);
            }
        }
        Set<Long> followed = rows.stream().map(HeadRow::line).collect(toSet());
        return candidates.isEmpty()
                ? Optional.empty()
                : Optional.of(Header.best(
                        candidates,
                        row -> 4 * (words(row, width, typed) + row.filled())
                                + (row.field(0).startsWith("#") ? 0 : 2)
                                + (runsIntoData(row, candidates, followed) ? 1 : 0)));
    }

    private static boolean runsIntoData(HeadRow row, List<HeadRow> candidates, Set<Long> lines) {
        return candidates.stream()
                .filter(later -> later.line() >= row.line())
                .allMatch(later -> lines.contains(later.nextLine()));
    }

    /** What pandas calls columns that have no names. */
    private static boolean isNumbering(HeadRow row) {
        return row.field(0).isEmpty()
                && IntStream.range(1, row.width())
                        .allMatch(field -> row.field(field).equals(Integer.toString(field - 1)));
    }

    private boolean hasTime(HeadRow row) {
        return row.fields().stream()
                .anyMatch(value -> value.indexOf(':') > 0 && Spelt.isNumberOrTime(value, options.notation()));
    }

    private long words(HeadRow row, int width, int[] typed) {
        return Arrays.stream(typed)
                .mapToObj(field -> row.field(field - Math.max(0, width - row.width())))
                .filter(value -> !isNull(value) && !Spelt.isNumberOrTime(value, options.notation()))
                .count();
    }

    private boolean isTyped(List<HeadRow> rows, int width, int field) {
        List<String> values = rows.stream()
                .skip(rows.size() / 2)
                .filter(row -> row.width() == width)
                .map(row -> row.field(field))
                .filter(value -> !isNull(value))
                .limit(9)
                .toList();
        long typed = values.stream()
                .filter(value -> Spelt.isNumberOrTime(value, options.notation()))
                .count();
        return typed > 0 && 2 * typed >= values.size();
    }

    private boolean isNull(String value) {
        return Spelt.isNull(value) || options.notation().nulls().contains(value);
    }

    /** How many rows a delimiter splits into the same number of fields. Fewer than half could be chance. */
    private static long evenness(Head.Reading reading) {
        int width = usualWidth(reading);
        long rows = reading.rows().stream().filter(row -> row.width() == width).count();
        return width == 1 ? 0 : width > 1 && 3 * rows >= reading.rows().size() ? rows : -1;
    }

    /** Of widths that are equally common, the greater: titles are short. */
    private static int usualWidth(Head.Reading reading) {
        Map<Integer, Long> counts = reading.rows().stream()
                .skip(reading.rows().size() / 2)
                .collect(groupingBy(HeadRow::width, Collectors.counting()));
        return Collections.max(
                        counts.entrySet(),
                        Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
                .getKey();
    }
}
