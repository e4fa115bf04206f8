package dev.varve.daemon.service;

import static dev.varve.daemon.service.Members.object;

import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Extensions;
import dev.varve.formats.kdb.QWriter;
import dev.varve.spec.TableSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of {@code getMeta}'s payload that a daemon and a gateway give alike. */
public final class Meta {
    static final List<ApiSpec> BUILT_IN = List.of(
            new ApiSpec(ApiSpec.GET_DATA, "Queries a table.", List.of(), ""),
            new ApiSpec(".kxi.getMeta", "Describes the tables, purviews and APIs.", List.of(), ""),
            new ApiSpec(".kxi.ping", "Says whether queries can be answered.", List.of(), ""));

    private Meta() {}

    /** {@code assembly}, {@code labels} and {@code dap} differ between the two. */
    public static Map<String, @Nullable Object> of(
            Object assembly,
            Object labels,
            Stream<Map<String, @Nullable Object>> purviews,
            List<ApiSpec> apis,
            Extensions extensions,
            Collection<TableSpec> tables) {
        return object(
                "assembly", assembly,
                "labels", labels,
                "dap", records(purviews),
                "api", records(Stream.concat(BUILT_IN.stream(), apis.stream()).map(Meta::api)),
                "agg",
                        records(extensions.aggregations().entrySet().stream()
                                .map(aggregation -> object(
                                        "aggFn", symbol(aggregation.getKey()), "description", aggregation.getValue()))),
                "schema", records(tables.stream().map(Meta::table)));
    }

    public static QWriter.Symbol symbol(String name) {
        return new QWriter.Symbol(name);
    }

    private static Map<String, @Nullable Object> api(ApiSpec api) {
        return object(
                "api", symbol(api.name()),
                "custom", !BUILT_IN.contains(api),
                "description", api.description(),
                "aggFn", symbol(api.aggregation()),
                "params",
                        new QWriter.Records(
                                List.of("name", "typ", "isReq", "description"),
                                api.parameters().stream()
                                        .map(parameter -> object(
                                                "name", symbol(parameter.name()),
                                                "typ", symbol(parameter.type().qName()),
                                                "isReq", parameter.required(),
                                                "description", parameter.description()))
                                        .toList()));
    }

    private static Map<String, @Nullable Object> table(TableSpec table) {
        return object(
                "table", symbol(table.name()),
                "typ", symbol(table.partitioned() ? "partitioned" : "splayed"),
                "description", table.description(),
                "prtnCol", symbol(Objects.requireNonNullElse(table.partitionColumn(), "")),
                "pkCols", table.primaryKeys().stream().map(Meta::symbol).toList(),
                "sortColsDisk", table.sortColumns().stream().map(Meta::symbol).toList(),
                "isSharded", table.sharded(),
                "columns",
                        records(table.columns().stream()
                                .map(column -> object(
                                        "column",
                                        symbol(column.name()),
                                        "typ",
                                        symbol(column.type().qName())))));
    }

    private static QWriter.Records records(Stream<Map<String, @Nullable Object>> rows) {
        List<Map<String, @Nullable Object>> all = rows.toList();
        return new QWriter.Records(
                all.isEmpty() ? List.of() : List.copyOf(all.get(0).keySet()), all);
    }
}
