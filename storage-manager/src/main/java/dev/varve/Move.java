package dev.varve;

import dev.varve.migration.Outlook;
import dev.varve.policy.Step;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One step of a migration: what becomes of a date, in all tables, and why. */
public final class Move {
    /** What is done. */
    public enum Action {
        /** The rows go to another tier, or are written again in their own under its new compression. */
        MOVE,
        /** The date is past the last tier's limit. It is still served, until {@code expiryGrace} has passed. */
        EXPIRE,
        DELETE
    }

    private final Step step;
    private final String reason;

    Move(Outlook.Explained explained) {
        this.step = explained.step();
        this.reason = explained.reason();
    }

    public Action action() {
        return Action.valueOf(step.kind().name());
    }

    /** Empty for the tables that are not partitioned. */
    public Optional<LocalDate> date() {
        return Optional.ofNullable(step.date());
    }

    /** The names of the tiers that had the rows. */
    public List<String> from() {
        return step.holdings().stream()
                .map(holding -> holding.tier().name())
                .distinct()
                .toList();
    }

    /** The name of the tier that gets the rows; empty unless they move. */
    public Optional<String> to() {
        return step.kind() == Step.Kind.MOVE ? Optional.of(step.to().name()) : Optional.empty();
    }

    public long rows() {
        return step.rows();
    }

    /** What the rows took before the step. */
    public long bytes() {
        return step.bytes();
    }

    /** For people to read. */
    public String reason() {
        return reason;
    }

    @Override
    public String toString() {
        return action() + " " + Objects.toString(step.date(), "undated") + " " + from()
                + to().map(" -> "::concat).orElse("") + ": " + reason;
    }
}
