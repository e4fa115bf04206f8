package dev.varve;

import dev.varve.engine.Audit;
import java.util.List;

/** What {@link Database#verify} found. */
public final class Verification {
    private final Audit audit;

    Verification(Audit audit) {
        this.audit = audit;
    }

    public boolean isIntact() {
        return audit.faults().isEmpty();
    }

    /** A message for each damaged or missing file, which names it. */
    public List<String> problems() {
        return audit.faults().stream()
                .map(fault -> String.valueOf(fault.getMessage()))
                .toList();
    }

    /** How many segments were read. */
    public long segments() {
        return audit.segments();
    }

    /** The size of those segments. */
    public long bytes() {
        return audit.bytes();
    }

    @Override
    public String toString() {
        return "Verification[segments=" + segments() + ", bytes=" + bytes() + ", problems=" + problems() + "]";
    }
}
