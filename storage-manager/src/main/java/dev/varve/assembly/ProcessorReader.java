package dev.varve.assembly;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Spelling;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.ProcessorSpec;
import dev.varve.spec.TableSpec;
import dev.varve.type.ColumnType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the stream processors, and works out the tables that the built-in ones derive. */
final class ProcessorReader {
    private static final List<String> BUILT_IN = List.of(ProcessorSpec.SNAP, ProcessorSpec.MRVS, ProcessorSpec.OHLC);

    private final String name;
    private final Section section;
    private final List<TableSpec> sources;
    private final Map<String, String> properties = new LinkedHashMap<>();
    private final Map<String, ColumnType> columns = new LinkedHashMap<>();
    private final List<String> keys = new ArrayList<>();

    private ProcessorReader(String name, Section section, List<TableSpec> tables) {
        this.name = name;
        this.section = section;
        this.sources = section.at("source").required("name the table that it reads").items().stream()
                .flatMap(item -> item.oneOf(tables.stream().map(TableSpec::name).toList(), "a table").stream())
                .distinct()
                .flatMap(source -> tables.stream().filter(table -> table.name().equals(source)))
                .toList();
    }

    static List<ProcessorSpec> read(Value processors, List<TableSpec> tables) {
        Names names = new Names("table");
        tables.forEach(table -> names.claim(table.name(), processors));
        List<ProcessorSpec> specs = new ArrayList<>();
        for (Value.Named entry : processors.named()) {
            String type = entry.value()
                    .child("type")
                    .required("write snap, mrvs, ohlc or the name of a class")
                    .as(ProcessorReader::type)
                    .orElse("");
            if (names.claim(entry.name(), entry.value()) && !type.isEmpty()) {
                specs.add(new ProcessorReader(entry.name(), entry.value().section(Keys.processor(type)), tables)
                        .finish(type));
            }
        }
        return specs;
    }

    private static String type(String text) {
        if (!BUILT_IN.contains(text) && !text.matches(".*\\p{Lu}[\\w$]*")) {
            throw new Refusal("is neither built in nor the name of a class; " + Spelling.hint(text, BUILT_IN));
        }
        return text;
    }

    private ProcessorSpec finish(String type) {
        String time = null;
        if (!BUILT_IN.contains(type)) {
            readOwn();
        } else if (sources.size() > 1 || sources.stream().anyMatch(source -> !isByTimestamp(source))) {
            section.at("source").error(type + " reads one table, which must be partitioned by a timestamp");
        } else if (sources.size() == 1) {
            time = derive(type, sources.get(0));
        }
        TableSpec table = TableSpec.inMemory(
                name,
                section.at("description").verbatim(),
                columns,
                keys,
                time,
                sources.stream().anyMatch(TableSpec::sharded));
        return new ProcessorSpec(
                table,
                type,
                sources.stream().map(TableSpec::name).toList(),
                properties,
                type.equals(ProcessorSpec.MRVS)
                        ? section.at("lookback").as(Quantities::lifetime).orElse(null)
                        : null);
    }

    private void readOwn() {
        Names names = new Names("column");
        for (Value item : section.at("columns")
                .required("list the derived table's columns, each with a name and a type")
                .items()) {
            Section column = item.section(Keys.DERIVED_COLUMN);
            column.at("name")
                    .required("name the column")
                    .text()
                    .filter(given -> names.claim(given, column.at("name")))
                    .ifPresent(given -> columns.put(
                            given,
                            column.at("type")
                                    .required("give it a type")
                                    .as(ProcessorReader::columnType)
                                    .orElse(ColumnType.LONG)));
        }
        List<String> ordered = columns.keySet().stream()
                .filter(column -> requireNonNull(columns.get(column)).isOrdered())
                .toList();
        section.at("primaryKeys").required("name the columns that tell its rows apart").items().stream()
                .flatMap(item -> item.oneOf(ordered, "a column that can be a key").stream())
                .distinct()
                .forEach(keys::add);
        section.at("properties")
                .named()
                .forEach(property ->
                        properties.put(property.name(), property.value().text().orElse("")));
    }

    /** Returns the column that {@code startTS} and {@code endTS} apply to. */
    private @Nullable String derive(String type, TableSpec source) {
        String time = requireNonNull(source.partitionColumn());
        ColumnSpec symbol = role("symbol", source.symbol().orElse("sym"), source, ColumnType::isOrdered)
                .orElse(null);
        if (symbol == null) {
            return null;
        }
        keys.add(symbol.name());
        columns.put(symbol.name(), symbol.type());
        if (symbol.name().equals(time)) {
            section.at("symbol").error("is the partition column; name the one that tells instruments apart");
        }
        if (type.equals(ProcessorSpec.OHLC)) {
            Predicate<ColumnType> numeric = kind -> kind.isInteger() || kind.isFloating();
            role("price", "price", source, numeric)
                    .ifPresent(price ->
                            Stream.of("open", "high", "low", "close").forEach(column -> add(column, price.type())));
            role("volume", "size", source, numeric)
                    .ifPresent(size -> add("volume", size.type().isFloating() ? ColumnType.FLOAT : ColumnType.LONG));
            return null;
        }
        if (type.equals(ProcessorSpec.SNAP)) {
            add("minute", ColumnType.TIMESTAMP);
            keys.add("minute");
        }
        source.columns().stream()
                .filter(column -> !column.equals(symbol))
                .forEach(column -> add(column.name(), column.type()));
        return time;
    }

    /** The source's column that a key names, or else the usual one. */
    private Optional<ColumnSpec> role(String key, String usual, TableSpec source, Predicate<ColumnType> suits) {
        List<String> suitable = source.columns().stream()
                .filter(column -> suits.test(column.type()))
                .map(ColumnSpec::name)
                .toList();
        if (!suitable.contains(usual)) {
            section.at(key).required("name the column of " + source.name() + " that has the " + key);
        }
        Optional<String> named = section.at(key).present()
                ? section.at(key).oneOf(suitable, "a suitable column of " + source.name())
                : Optional.of(usual).filter(suitable::contains);
        named.ifPresent(column -> properties.put(key, column));
        return named.flatMap(source::column);
    }

    private void add(String column, ColumnType type) {
        if (columns.put(column, type) != null) {
            section.value().error("would have two columns named '" + column + "'; rename that of its source");
        }
    }

    private static boolean isByTimestamp(TableSpec table) {
        return table.partitioned()
                && Optional.ofNullable(table.partitionColumn())
                        .flatMap(table::column)
                        .filter(time -> time.type() == ColumnType.TIMESTAMP)
                        .isPresent();
    }

    private static ColumnType columnType(String text) {
        return ColumnType.named(text).orElseThrow(() -> new Refusal("is not a type; " + ColumnType.hint(text)));
    }
}
