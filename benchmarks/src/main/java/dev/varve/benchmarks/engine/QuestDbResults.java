package dev.varve.benchmarks.engine;

import io.questdb.cairo.ColumnType;
import io.questdb.cairo.sql.RecordCursor;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.cairo.sql.RecordMetadata;
import io.questdb.griffin.SqlException;
import io.questdb.griffin.SqlExecutionContext;

/** Reads results through QuestDB's own cursor, with no protocol in between. */
final class QuestDbResults {
    private static final int CHUNK_ROWS = 512;

    private QuestDbResults() {}

    static Result read(RecordCursorFactory query, SqlExecutionContext context) throws SqlException {
        RecordMetadata metadata = query.getMetadata();
        int[] types = new int[metadata.getColumnCount()];
        for (int column = 0; column < types.length; column++) {
            types[column] = ColumnType.tagOf(metadata.getColumnType(column));
        }
        Result result = new Result();
        try (RecordCursor cursor = query.getCursor(context)) {
            int rows;
            do {
                Object[] columns = allocate(types);
                rows = fill(columns, types, cursor);
                result.add(rows, columns);
            } while (rows == CHUNK_ROWS);
        }
        return result;
    }

    private static Object[] allocate(int[] types) {
        Object[] columns = new Object[types.length];
        for (int column = 0; column < types.length; column++) {
            columns[column] = switch (types[column]) {
                case ColumnType.DOUBLE -> new double[CHUNK_ROWS];
                case ColumnType.SYMBOL -> new String[CHUNK_ROWS];
                default -> new long[CHUNK_ROWS];
            };
        }
        return columns;
    }

    private static int fill(Object[] columns, int[] types, RecordCursor cursor) {
        var record = cursor.getRecord();
        int row = 0;
        for (; row < CHUNK_ROWS && cursor.hasNext(); row++) {
            for (int column = 0; column < types.length; column++) {
                Object values = columns[column];
                switch (types[column]) {
                    case ColumnType.DOUBLE -> ((double[]) values)[row] = record.getDouble(column);
                    case ColumnType.SYMBOL ->
                        ((String[]) values)[row] = record.getSymA(column).toString();
                    case ColumnType.TIMESTAMP -> ((long[]) values)[row] = record.getTimestamp(column);
                    default -> ((long[]) values)[row] = record.getLong(column);
                }
            }
        }
        return row;
    }
}
