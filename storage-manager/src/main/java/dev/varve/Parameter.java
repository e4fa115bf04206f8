package dev.varve;

import dev.varve.parameter.Edition;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One override of a parameter, as one change left it. Immutable. */
public final class Parameter {
    /** The override that fixes a parameter's columns, and stands in for any that is missing. */
    public static final String DEFAULT = Edition.DEFAULT;

    private final Edition edition;

    Parameter(Edition edition) {
        this.edition = edition;
    }

    public String name() {
        return edition.name();
    }

    /** The one that these rows are from, which is {@link #DEFAULT} if that which was asked for is missing. */
    public String override() {
        return edition.override();
    }

    /** That of the change. A parameter's changes count from 1, over all its overrides. */
    public long version() {
        return edition.version();
    }

    public Instant time() {
        return edition.time();
    }

    /** Whether the change deleted the override. */
    public boolean isDeleted() {
        return edition.deleted();
    }

    /** Each one's type, by its name, in order. */
    public Map<String, String> columns() {
        return edition.typeNames();
    }

    /** Each has every column: null, or the object that {@link RowCursor#value(int)} has for its type. */
    public List<Map<String, @Nullable Object>> rows() {
        return edition.rows();
    }

    @Override
    public String toString() {
        return name() + ":" + override() + " version " + version()
                + (isDeleted() ? " deleted" : " " + edition.looseRows());
    }
}
