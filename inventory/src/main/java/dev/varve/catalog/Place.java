package dev.varve.catalog;

import java.util.UUID;

/** Somewhere in a store: a relative path, with slashes. */
public record Place(UUID store, String path) {
    /** The folder that stands where a date's would, for tables that are not partitioned. */
    public static final String UNDATED = "undated";

    /** The segment's number, with which the last part of the path starts. */
    public long segment() {
        return Long.parseLong(path.substring(path.lastIndexOf('/') + 1).replaceFirst("\\D.*", ""));
    }

    /** In a local store, the first folder of the path: an ordinal, a date or {@link #UNDATED}. */
    public String partitionFolder() {
        return path.substring(0, path.indexOf('/'));
    }
}
