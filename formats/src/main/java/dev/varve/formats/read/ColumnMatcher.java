package dev.varve.formats.read;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Matches the names that one file gives its columns with a table's. Whatever does not fit is a {@link BadRow}. */
public final class ColumnMatcher {
    /** Stands for a column of the file that is left out. */
    public static final int SKIPPED = -1;

    private final Target target;
    private final ReadOptions options;
    private final List<String> names;
    private final ColumnNames known;
    private final Map<String, Integer> indexes = new HashMap<>();

    public ColumnMatcher(Target target, ReadOptions options) {
        this.target = target;
        this.options = options;
        this.names = target.names();
        this.known = new ColumnNames(names);
        names.forEach(name -> indexes.put(name, indexes.size()));
    }

    public boolean isKnown(String written) {
        return known.isKnown(written) || options.skips(written);
    }

    /** The index of a column in the table, or {@link #SKIPPED}. */
    public int columnOf(String written) {
        if (options.skips(written)) {
            return SKIPPED;
        }
        List<String> matches = known.matching(written);
        if (matches.size() > 1) {
            throw new BadRow(Visible.excerpt(written) + " could be any of the columns " + matches);
        }
        if (matches.isEmpty()) {
            throw new BadRow("the table has no column " + Visible.excerpt(written) + "; --skip would leave it out; "
                    + Spelling.hint(written, names));
        }
        return requireNonNull(indexes.get(matches.get(0)));
    }

    /** For all of a file's names. Blank ones are skipped. */
    public int[] columnsOf(List<String> written) {
        int[] columns = written.stream()
                .mapToInt(name -> name.isBlank() ? SKIPPED : columnOf(name))
                .toArray();
        BitSet seen = new BitSet();
        for (int column : columns) {
            if (column != SKIPPED && seen.get(column)) {
                throw new BadRow("the column " + Visible.excerpt(names.get(column)) + " is there twice");
            }
            seen.set(Math.max(column, 0), column + 1);
        }
        return columns;
    }

    /** The columns that are needed, and are not among these. */
    public List<Integer> lacking(int[] columns) {
        Set<Integer> present = Arrays.stream(columns).boxed().collect(toSet());
        return IntStream.range(0, names.size())
                .filter(column ->
                        !present.contains(column) && !target.optional().contains(names.get(column)))
                .boxed()
                .toList();
    }

    public void requireAll(int[] columns) {
        List<Integer> missing = lacking(columns);
        if (!missing.isEmpty()) {
            throw new BadRow((missing.size() == 1 ? "it lacks the column " : "it lacks the columns ")
                    + missing.stream().map(names::get).map(Visible::excerpt).collect(joining(", "))
                    + "; --allow-missing would store nulls");
        }
        if (Arrays.stream(columns).allMatch(column -> column == SKIPPED)) {
            throw new BadRow("it has none of the table's columns");
        }
    }
}
