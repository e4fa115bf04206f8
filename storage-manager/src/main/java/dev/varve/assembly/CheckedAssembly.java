package dev.varve.assembly;

import dev.varve.spec.AssemblySpec;
import java.util.List;

/**
 * A valid assembly, and what reading it brought to light.
 *
 * @param warnings likely mistakes, each with its file and line
 * @param notices choices that were made for the user
 * @param idleKeys KX's keys that the assembly uses and that have no effect here
 */
public record CheckedAssembly(AssemblySpec spec, List<String> warnings, List<String> notices, List<String> idleKeys) {
    /** The report of {@code varve check}. */
    public String explain() {
        return CheckReport.render(this);
    }
}
