package dev.varve.request;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A query. Literals are Java values or text, and are read when the type of their column is known.
 *
 * @param limit the first rows to keep, or if negative the last
 * @param slice whether the times of day of {@code start} and {@code end} apply to each date between them
 */
public record Request(
        String table,
        @Nullable Object start,
        @Nullable Object end,
        List<Criterion> filters,
        List<String> groupBy,
        List<Output> outputs,
        List<String> sortCols,
        OptionalLong limit,
        Fill fill,
        boolean slice,
        @Nullable Duration bucket,
        ZoneId inputZone,
        ZoneId outputZone) {

    public enum Fill {
        NONE,
        ZERO,
        FORWARD
    }

    /** A column of the result: one of the table's if there is no function. */
    public record Output(String name, @Nullable String function, List<String> columns) {}

    public Draft draft() {
        Draft draft = new Draft(table);
        draft.start = start;
        draft.end = end;
        draft.filters.addAll(filters);
        draft.groupBy.addAll(groupBy);
        draft.outputs.addAll(outputs);
        draft.sortCols.addAll(sortCols);
        draft.limit = limit;
        draft.fill = fill;
        draft.slice = slice;
        draft.bucket = bucket;
        draft.inputZone = inputZone;
        draft.outputZone = outputZone;
        return draft;
    }

    /** A request being put together. */
    public static final class Draft {
        private final String table;
        private final List<Criterion> filters = new ArrayList<>();
        private final List<String> groupBy = new ArrayList<>();
        private final List<Output> outputs = new ArrayList<>();
        private final List<String> sortCols = new ArrayList<>();
        private @Nullable Object start;
        private @Nullable Object end;
        private OptionalLong limit = OptionalLong.empty();
        private Fill fill = Fill.NONE;
        private boolean slice;
        private @Nullable Duration bucket;
        private ZoneId inputZone = ZoneOffset.UTC;
        private ZoneId outputZone = ZoneOffset.UTC;

        public Draft(String table) {
            this.table = table;
        }

        public Draft start(Object inclusive) {
            start = inclusive;
            return this;
        }

        public Draft end(Object exclusive) {
            end = exclusive;
            return this;
        }

        public Draft filter(Criterion criterion) {
            filters.add(criterion);
            return this;
        }

        public Draft groupBy(List<String> columns) {
            groupBy.addAll(columns);
            return this;
        }

        public Draft output(Output output) {
            outputs.add(output);
            return this;
        }

        public Draft sortBy(List<String> columns) {
            sortCols.addAll(columns);
            return this;
        }

        public Draft limit(long rows) {
            limit = OptionalLong.of(Math.max(rows, -Long.MAX_VALUE));
            return this;
        }

        public Draft fill(Fill how) {
            fill = how;
            return this;
        }

        public Draft slice() {
            slice = true;
            return this;
        }

        public Draft bucket(Duration width) {
            bucket = width;
            return this;
        }

        public Draft inputZone(ZoneId zone) {
            inputZone = zone;
            return this;
        }

        public Draft outputZone(ZoneId zone) {
            outputZone = zone;
            return this;
        }

        public Request build() {
            return new Request(
                    table,
                    start,
                    end,
                    List.copyOf(filters),
                    List.copyOf(groupBy),
                    List.copyOf(outputs),
                    List.copyOf(sortCols),
                    limit,
                    fill,
                    slice,
                    bucket,
                    inputZone,
                    outputZone);
        }
    }
}
