package dev.varve.benchmarks.engine;

import dev.varve.benchmarks.workload.Question;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;

/** One engine's database, open on an empty table, with a day to write to it. Closing stops the engine's work. */
public interface Store extends AutoCloseable {
    record Step(Write write, Action action) {}

    interface Action {
        void run() throws Exception;
    }

    String version() throws Exception;

    /** Those of the writes that this engine has, to be run once each, in order. */
    List<Step> steps();

    default List<Question> questions() {
        return List.of(Question.values());
    }

    /**
     * Does whatever the engine can do once for a query that is run many times. Each call of what it returns runs the
     * query afresh and reads the result to its last value.
     */
    Callable<Result> prepare(Question question) throws Exception;

    default void writeDay() throws Exception {
        for (Step step : steps()) {
            step.action().run();
        }
    }

    @Override
    void close() throws SQLException;
}
