package dev.varve.spark;

import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.vector.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.StructType;

/**
 * Takes the columns and filters that Spark wants. It applies every filter again itself, so the engine's may let more
 * through.
 */
final class PushDown implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
    private final Pinned pinned;
    private final Options options;
    private final Map<Predicate, Criterion> pushed = new LinkedHashMap<>();
    private List<Column> columns;

    PushDown(Pinned pinned, Options options) {
        this.pinned = pinned;
        this.options = options;
        this.columns = pinned.table().columns();
        pinned.scan();
    }

    @Override
    public Predicate[] pushPredicates(Predicate[] predicates) {
        Criteria criteria = new Criteria(pinned.table(), options.nanos());
        for (Predicate predicate : predicates) {
            criteria.of(predicate).ifPresent(criterion -> pushed.put(predicate, criterion));
        }
        return predicates;
    }

    @Override
    public Predicate[] pushedPredicates() {
        return pushed.keySet().toArray(Predicate[]::new);
    }

    @Override
    public void pruneColumns(StructType wanted) {
        columns = Stream.of(wanted.fieldNames())
                .map(pinned.table()::requireColumn)
                .toList();
    }

    /** With no columns, it asks only how many rows there are. */
    @Override
    public org.apache.spark.sql.connector.read.Scan build() {
        Request.Draft request = new Request.Draft(options.table());
        pushed.values().forEach(request::filter);
        columns.forEach(column -> request.output(new Request.Output(column.name(), null, List.of(column.name()))));
        if (columns.isEmpty()) {
            request.output(new Request.Output("rows", "count", List.of()));
        }
        return new VarveScan(
                pinned,
                options,
                request.build(),
                Types.struct(columns, options.nanos()),
                pushed.keySet().toString());
    }
}
