package dev.varve.catalog;

/**
 * When a place that Varve wrote may be deleted.
 *
 * @param since the first version that does not show it; 0 if none ever has
 * @param unlistedAt for an object, when an inventory without it was known to be stored, in milliseconds since 1970;
 *     otherwise {@link #STILL_LISTED}
 */
public record Garbage(long since, long unlistedAt) {
    public static final long STILL_LISTED = Long.MAX_VALUE;

    public static Garbage since(long version) {
        return new Garbage(version, STILL_LISTED);
    }

    public boolean wasShown() {
        return since > 0;
    }
}
