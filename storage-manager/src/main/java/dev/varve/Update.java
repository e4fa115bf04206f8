package dev.varve;

import dev.varve.change.Lending;
import dev.varve.change.News;
import dev.varve.engine.Internals;

/**
 * A change to a table, as a subscriber or a stream processor is given it. Its rows can be read only during that call.
 */
public final class Update {
    static {
        Internals.registerMaker(Update.class, Lending.Lent.class, lent -> new Update(lent.news(), lent.lending()));
    }

    /** What has happened. More kinds may be added. */
    public enum Kind {
        /** The rows were appended. */
        APPEND,
        /** The rows were appended to a table with primary keys, and replace any that had their keys. */
        UPSERT,
        /** The rows were deleted. */
        DELETE,
        /** The table has changed in a way that lists no rows: by a load, a large delete, or being cleared. */
        RESET,
        /** The day has ended. Later updates are of the next. */
        END_OF_DAY,
        /** The subscription has ended, for the {@link #cause}. No update follows. */
        DROPPED
    }

    private final News news;
    private final Lending lending;

    Update(News news, Lending lending) {
        this.lending = lending;
        this.news = news;
    }

    public String table() {
        return news.table();
    }

    public Kind kind() {
        return Kind.valueOf(news.kind().name());
    }

    /** With all the table's columns. The cursor is closed when the call returns. */
    public RowCursor rows() {
        return query(Query.from(table()));
    }

    /** Runs a query of this update's table on only these rows. The cursor is closed when the call returns. */
    public RowCursor query(Query query) {
        if (!query.request().table().equals(table())) {
            throw new VarveException(VarveException.Reason.REQUEST, "this update is of table '" + table() + "'");
        }
        return Failures.call(() ->
                lending.lend(() -> new RowCursor(news.reader().apply(query.request())), RowCursor::close));
    }

    /** Why the subscriber was dropped, or else empty. */
    public String cause() {
        return news.cause();
    }

    @Override
    public String toString() {
        return kind() + " " + table() + (cause().isEmpty() ? "" : ": " + cause());
    }
}
