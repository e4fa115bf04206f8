package dev.varve.assembly;

import dev.varve.spec.AssemblySpec;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Gathers what there is to say about an assembly, so that reading can go on after an error. */
final class Findings {
    private record Finding(Place place, String message) {}

    private final Set<Finding> errors = new LinkedHashSet<>();
    private final Set<Finding> warnings = new LinkedHashSet<>();
    private final Set<String> notices = new LinkedHashSet<>();
    private final Set<String> idleKeys = new TreeSet<>();

    void error(Place place, String message) {
        errors.add(new Finding(place, message));
    }

    void warn(Place place, String message) {
        warnings.add(new Finding(place, message));
    }

    /** Records a choice that was made for the user and needs no action. */
    void notice(String message) {
        notices.add(message);
    }

    /** Records a key of KX's that has no effect here. */
    void idle(String key) {
        idleKeys.add(key);
    }

    boolean failed() {
        return !errors.isEmpty();
    }

    InvalidAssembly failure() {
        return new InvalidAssembly(inReadingOrder(errors), inReadingOrder(warnings));
    }

    CheckedAssembly success(AssemblySpec spec) {
        return new CheckedAssembly(spec, inReadingOrder(warnings), List.copyOf(notices), List.copyOf(idleKeys));
    }

    private static List<String> inReadingOrder(Collection<Finding> findings) {
        return findings.stream()
                .sorted(Comparator.comparing(
                        Finding::place, Comparator.comparing(Place::file).thenComparingInt(Place::line)))
                .map(finding -> finding.place().tell(finding.message()))
                .toList();
    }
}
