package dev.varve.spi;

import dev.varve.Query;
import dev.varve.RowCursor;
import java.util.Map;

/**
 * One daemon's part of a call to a custom API. Its queries all read the same moment, and see only the rows from the
 * call's {@code startTS} to its {@code endTS} that this daemon is to answer for. Varve implements this, and may add
 * methods.
 */
public interface ApiCall {
    /** Those that were given, each as the object that {@link RowCursor#value(int)} has for its declared type. */
    Map<String, Object> arguments();

    /** Of this daemon's assembly. */
    Map<String, String> labels();

    /** The cursor is closed when the function returns. */
    RowCursor cursor(Query query);

    /** The rows of a query as the result. They stream, and so may be any number. */
    Result result(Query query);

    /** Starts a result that is made row by row. */
    Result.Table table();
}
