package dev.varve.fault;

import java.util.ArrayList;
import java.util.List;

/** Lets each of several steps be tried though others fail, and reports the failures at the end. */
public final class Attempts {
    private final List<Fault> faults = new ArrayList<>();

    /** False if the step failed. */
    public boolean attempt(Runnable step) {
        try {
            step.run();
            return true;
        } catch (Fault fault) {
            faults.add(fault);
            return false;
        }
    }

    public void add(Fault fault) {
        faults.add(fault);
    }

    public List<Fault> faults() {
        return List.copyOf(faults);
    }

    /** Throws the first failure, with the others suppressed. */
    public void throwIfAny() {
        if (!faults.isEmpty()) {
            Fault first = faults.get(0);
            faults.stream().filter(other -> !other.equals(first)).forEach(first::addSuppressed);
            throw first;
        }
    }
}
