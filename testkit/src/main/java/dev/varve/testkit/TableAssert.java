package dev.varve.testkit;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.varve.Database;
import dev.varve.Query;
import dev.varve.VarveException;
import dev.varve.fault.Spelling;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Field;
import org.opentest4j.AssertionFailedError;

/**
 * Assertions about the answer to a query, which each one runs anew. Expected rows are CSV with a header. Their columns
 * may come in any order, and their values in any spelling that {@code varve append} reads. Values are compared exactly.
 */
public final class TableAssert {
    private static final int MOST_SHOWN = 20;
    private static final Duration LOOK_EVERY = Duration.ofMillis(25);

    /** An answer as text. */
    record Answer(List<Column> columns, String csv) {
        static Answer of(ArrowReader reader) throws IOException {
            try (reader) {
                List<Column> columns = new ArrayList<>();
                for (Field field : reader.getVectorSchemaRoot().getSchema().getFields()) {
                    columns.add(new Column(
                            columns.size(),
                            field.getName(),
                            ArrowTypes.typeOf(field).orElseThrow()));
                }
                return new Answer(columns, Csv.write(reader));
            }
        }
    }

    private final Scratch.Step<Answer> query;
    private final Duration patience;

    TableAssert(Scratch.Step<Answer> query, Duration patience) {
        this.query = query;
        this.patience = patience;
    }

    /** For a database that the test has opened itself. */
    public static TableAssert of(Database database, Query query) {
        return new TableAssert(() -> Answer.of(database.query(query)), Duration.ZERO);
    }

    /** Its assertions wait until they hold, and fail with the last difference if they have not done so in this time. */
    public TableAssert within(Duration time) {
        return new TableAssert(query, time);
    }

    /** These and no others, in this order. */
    public void hasRows(String csv) {
        check(answer -> compare(csv, answer, true));
    }

    /** These and no others, each as often as it is given. */
    public void hasRowsInAnyOrder(String csv) {
        check(answer -> compare(csv, answer, false));
    }

    public void hasRowCount(long expected) {
        check(answer -> {
            long found = Csv.canonical(answer.csv(), answer.columns()).size() - 1L;
            if (found != expected) {
                throw new AssertionFailedError(
                        "expected " + Spelling.counted(expected, "row") + " and found " + found, expected, found);
            }
        });
    }

    private void check(Consumer<Answer> assertion) {
        long began = System.nanoTime();
        while (true) {
            try {
                assertion.accept(Scratch.unchecked(query));
                return;
            } catch (AssertionFailedError | VarveException failure) {
                if (!mayPass(failure) || patience.compareTo(Duration.ofNanos(System.nanoTime() - began)) <= 0) {
                    throw failure;
                }
                LockSupport.parkNanos(LOOK_EVERY.toNanos());
            }
        }
    }

    /** A table whose processor has failed cannot be queried until it is rebuilt. */
    private static boolean mayPass(Throwable failure) {
        return !(failure instanceof VarveException refusal) || refusal.reason() == VarveException.Reason.STATE;
    }

    private static void compare(String csv, Answer answer, boolean inOrder) {
        List<String> expected = Csv.canonical(csv, answer.columns());
        List<String> found = Csv.canonical(answer.csv(), answer.columns());
        String differences =
                show("missing", "- ", without(expected, found)) + show("unexpected", "+ ", without(found, expected));
        if (differences.isEmpty() && inOrder && !expected.equals(found)) {
            int row = Arrays.mismatch(expected.toArray(), found.toArray());
            differences = "\nthe order differs from row " + row + ":\n- " + expected.get(row) + "\n+ " + found.get(row);
        }
        if (!differences.isEmpty()) {
            throw new AssertionFailedError(
                    "the rows are not as expected\n  " + found.get(0) + differences,
                    String.join("\n", expected),
                    String.join("\n", found));
        }
    }

    /**
     * The rows of one table that are left when those of another have each been taken out once. Both start with a
     * header.
     */
    private static List<String> without(List<String> rows, List<String> others) {
        Map<String, Long> spare = others.stream().skip(1).collect(groupingBy(row -> row, HashMap::new, counting()));
        List<String> left = new ArrayList<>();
        for (String row : rows.subList(1, rows.size())) {
            if (spare.merge(row, -1L, Long::sum) < 0) {
                left.add(row);
            }
        }
        return left;
    }

    private static String show(String what, String mark, List<String> rows) {
        return rows.isEmpty()
                ? ""
                : rows.stream()
                        .limit(MOST_SHOWN)
                        .map(row -> "\n" + mark + row)
                        .collect(joining(
                                "", "\n" + rows.size() + " " + what + ":", rows.size() > MOST_SHOWN ? "\n  ..." : ""));
    }
}
