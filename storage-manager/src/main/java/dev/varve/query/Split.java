package dev.varve.query;

import static java.util.Objects.requireNonNull;

import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Sorting;
import dev.varve.request.Request;
import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.vector.Column;
import java.util.List;

/**
 * A query whose rows are on several shards. Each gives its {@linkplain Planner#part part}, and this makes of them what
 * one database with all the rows would answer. Making one checks the request, but for its literals.
 */
public final class Split {
    private final Request request;
    private final Table table;
    private final Plan plan;

    public Split(Request request, Tables tables) {
        this.request = request;
        this.table = tables.named(request.table());
        this.plan = Plan.of(request, table, new Names(table, tables));
    }

    /** From the first date that may have wanted rows to the last. */
    public Ranges dates() {
        return table.partitioned() ? Period.dates(table, Period.of(request, requireNonNull(table.time()))) : Ranges.ALL;
    }

    /** Those that each part must have. */
    public List<Column> partColumns() {
        return plan.partColumns();
    }

    /** The names of the columns that each shard must order its rows by. */
    public List<String> order() {
        return table.canonicalOrder().stream().map(Column::name).toList();
    }

    /** Takes over the parts. Where rows are in all else equal, an earlier part's count as having arrived first. */
    public Answer combine(List<? extends Blocks> parts, Sorting.Means means) {
        return Answer.of(plan.result(), request.outputZone(), plan.combine(parts, means));
    }
}
