package dev.varve.formats.infer;

import dev.varve.fault.Fault;
import dev.varve.formats.read.ColumnNames;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Sample;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gathers samples of some files, and proposes the table that would hold them. */
public final class Census implements Sample {
    private static final Pattern SERIES_NAME = Pattern.compile(
            "(?i)(sym|symbol|ticker|instrument|pair|sensor|device|station|host|tag|metric)([_ ]?(id|name))?");

    private final ReadOptions options;
    private final Map<String, ColumnCensus> columns = new LinkedHashMap<>();
    private ColumnNames earlier = new ColumnNames(List.of());
    private int earlierCount;
    private long rows;

    /** {@code notes} say what the user must know before loading. */
    public record Proposal(Sketch table, List<String> notes) {}

    public Census(ReadOptions options) {
        this.options = options;
    }

    @Override
    public Values column(String name, Notation notation) {
        return find(name, notation);
    }

    @Override
    public void addRows(long count) {
        rows += count;
    }

    /** A later file's names may differ from an earlier one's in case, while one file's may mean different columns. */
    public void endFile() {
        if (earlierCount < columns.size()) {
            earlier = new ColumnNames(List.copyOf(columns.keySet()));
            earlierCount = columns.size();
        }
    }

    public long rows() {
        return rows;
    }

    /** A value that a folder's name gives to all the rows of a file. */
    public void addConstant(String name, Notation notation, String value, long count) {
        find(name, notation).addConstant(value, count);
    }

    public Proposal propose(String table) {
        List<String> notes = new ArrayList<>();
        Map<ColumnCensus, ColumnType> types = new LinkedHashMap<>();
        for (ColumnCensus column : columns.values()) {
            String name = Visible.excerpt(column.name());
            if (column.isNested()) {
                notes.add("the column " + name
                        + " is nested, or of a type that cannot be stored, and is left out; load with --skip " + name);
                continue;
            }
            Guess.Verdict verdict = column.verdict(options.namesAsTime(column.name()));
            types.put(column, verdict.type());
            if (!verdict.remedy().isEmpty()) {
                notes.add("the column " + name + " is ambiguous; load with " + verdict.remedy());
            }
            column.doubt(verdict.type()).ifPresent(doubt -> notes.add("the column " + name + " " + doubt));
            if (!verdict.misfit().isEmpty()) {
                notes.add("the column " + name + " is taken as "
                        + verdict.type().qName() + ", though a few values are not, such as "
                        + Visible.excerpt(verdict.misfit()) + "; load with --null or --rejects, or make it a symbol");
            }
        }
        if (types.isEmpty()) {
            throw Fault.input(
                    notes.isEmpty()
                            ? "there are no rows to tell the columns from"
                            : "every column is nested, or of a type that cannot be stored; JSON needs an object for each row, as pandas writes with orient=records");
        }
        Sketch sketch = sketch(table, types);
        types.keySet().stream()
                .filter(column -> sketch.partitionColumn() == null && column.hasTimeName() && !column.isDeclared())
                .findFirst()
                .ifPresent(
                        column -> notes.add(
                                "the table is not partitioned, since " + Visible.excerpt(column.name())
                                        + " is not a date or a timestamp in every row; --time-unit, --time-format or --date would say how to read it"));
        return new Proposal(sketch, notes);
    }

    private Sketch sketch(String table, Map<ColumnCensus, ColumnType> types) {
        Optional<String> time = types.keySet().stream()
                .filter(column -> types.get(column) == ColumnType.TIMESTAMP || types.get(column) == ColumnType.DATE)
                .filter(column -> column.isFilled(rows))
                .min(Comparator.comparing((ColumnCensus column) -> types.get(column) != ColumnType.TIMESTAMP))
                .map(ColumnCensus::name);
        Optional<String> series = types.keySet().stream()
                .filter(column -> types.get(column) == ColumnType.SYMBOL && time.isPresent())
                .map(ColumnCensus::name)
                .filter(SERIES_NAME.asMatchPredicate())
                .findFirst();
        List<Sketch.Field> fields = types.entrySet().stream()
                .map(entry -> new Sketch.Field(
                        entry.getKey().name(),
                        entry.getValue(),
                        series.equals(Optional.of(entry.getKey().name())) ? "parted" : ""))
                .toList();
        return new Sketch(
                table,
                fields,
                time.orElse(null),
                Stream.concat(series.stream(), time.stream()).toList(),
                List.of());
    }

    private ColumnCensus find(String name, Notation notation) {
        String key = earlier.matching(name).stream().findFirst().orElse(name.strip());

        if (columns.size() == Limits.MOST_COLUMNS || key.isEmpty()) {
            throw Fault.input(
                    key.isEmpty() ? "a column has no name" : "there are more than " + Limits.MOST_COLUMNS + " columns");
        }
        ColumnCensus column = columns.computeIfAbsent(key, first -> new ColumnCensus(key, notation));
        column.use(notation);
        return column;
    }
}
