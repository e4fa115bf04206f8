package dev.varve.daemon.custom;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.engine.Internals;
import dev.varve.query.Answer;
import dev.varve.request.Request;
import dev.varve.spi.ApiCall;
import dev.varve.spi.Result;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.function.Function;

/** An API's function at work on one daemon. {@code queries} answers within the call's snapshot and times. */
record LocalCall(
        Map<String, Object> arguments, Map<String, String> labels, Function<Request, Answer> queries, Loans loans)
        implements ApiCall {
    private record Queried(Request request) implements Result {}

    @Override
    public RowCursor cursor(Query query) {
        return loans.cursor(queries.apply(Internals.ofQuery(query)));
    }

    @Override
    public Result result(Query query) {
        return new Queried(Internals.ofQuery(query));
    }

    @Override
    public Result.Table table() {
        return loans.table();
    }

    Answer run(String name, Function<ApiCall, Result> function) {
        Result result = loans.run(name, function, this);
        if (result instanceof Queried queried) {
            return queries.apply(queried.request());
        }
        if (result instanceof BuiltTable table) {
            return table.answer(name, ZoneOffset.UTC);
        }
        throw FunctionFailed.foreign(name);
    }
}
