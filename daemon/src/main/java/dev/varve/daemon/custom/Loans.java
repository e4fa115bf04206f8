package dev.varve.daemon.custom;

import dev.varve.RowCursor;
import dev.varve.engine.Internals;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import dev.varve.query.Answer;
import dev.varve.spi.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a function is lent for the length of its call: cursors, and memory for its tables. */
final class Loans implements AutoCloseable {
    private final Arena arena = new Arena();
    private final List<RowCursor> cursors = new ArrayList<>();
    private @Nullable RuntimeException failure;

    /** Takes over the answer. */
    RowCursor cursor(Answer answer) {
        Blocks watched = new Blocks() {
            @Override
            public @Nullable Block next() {
                try {
                    return answer.next();
                } catch (RuntimeException e) {
                    failure = e;
                    throw e;
                }
            }

            @Override
            public void close() {
                answer.close();
            }
        };
        RowCursor cursor = Internals.make(RowCursor.class, Answer.of(answer.columns(), answer.zone(), watched));
        cursors.add(cursor);
        return cursor;
    }

    BuiltTable table() {
        return new BuiltTable(arena);
    }

    /** A cursor's failure is the call's, whatever the function made of it, since its result would lack rows. */
    <C> Result run(String name, Function<C, Result> function, C call) {
        Result result;
        try {
            result = FunctionFailed.guard(name, function, call);
        } catch (RuntimeException e) {
            throw failure != null ? failure : e;
        }
        if (failure != null) {
            throw failure;
        }
        return result;
    }

    @Override
    public void close() {
        try (arena) {
            cursors.forEach(RowCursor::close);
        }
    }
}
