package dev.varve.spark;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;

/** Functions for the executors, whose class path has the tests and not the connector. */
final class OnExecutors {
    private OnExecutors() {}

    static FlatMapFunction<Iterator<Row>, Long> processId() {
        return rows -> List.of(ProcessHandle.current().pid()).iterator();
    }

    /** The first attempt at each task fails when it has done all its work. */
    static MapPartitionsFunction<Row, Row> failingOnceAtTheEnd() {
        return rows -> {
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> {
                if (task.attemptNumber() == 0) {
                    throw new IllegalStateException("the first attempt");
                }
            });
            return rows;
        };
    }
}
