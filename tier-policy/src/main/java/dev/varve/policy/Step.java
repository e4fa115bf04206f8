package dev.varve.policy;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the policy asks for.
 *
 * @param date null for the tables that are not partitioned
 * @param holdings the rows that it is about, where they are now
 * @param to where they go; for an expiry, the last tier
 */
public record Step(Kind kind, @Nullable LocalDate date, List<Holding> holdings, Tier to, Cause cause) {
    public enum Kind {
        /** To another tier, or within one to another compression. */
        MOVE,
        /** The date is past the last tier's limit, and within its grace. */
        EXPIRE,
        DELETE
    }

    public enum Reason {
        TIME,
        SIZE_PCT,
        SIZE,
        ROWS,
        /** They belong in the tier that has the rest of their date, or if they have none in the first. */
        STRAYED,
        COMPRESSION
    }

    /** {@code tier} is the one whose setting it is. */
    public record Cause(Reason reason, Tier tier) {}

    public long rows() {
        return holdings.stream().mapToLong(Holding::rows).sum();
    }

    public long bytes() {
        return holdings.stream().mapToLong(Holding::bytes).sum();
    }
}
