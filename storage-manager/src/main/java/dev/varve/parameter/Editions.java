package dev.varve.parameter;

import dev.varve.fault.Fault;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** All the changes to one parameter, oldest first. */
public record Editions(String name, List<Edition> all) {
    /** That of the last change, or 0. */
    public long version() {
        return all.isEmpty() ? 0 : all.get(all.size() - 1).version();
    }

    /** As it was after a change. */
    public Editions at(long version) {
        if (version < 0 || version > version()) {
            throw Fault.request("parameter '" + name + "' has no version " + version + "; its last is " + version());
        }
        return new Editions(
                name,
                all.stream().filter(edition -> edition.version() <= version).toList());
    }

    /** By override, with {@code DEFAULT} first. None if the parameter has been deleted. */
    public Map<String, Edition> current() {
        Map<String, Edition> current = new LinkedHashMap<>();
        all.forEach(edition ->
                current.compute(edition.override(), (override, earlier) -> edition.deleted() ? null : edition));
        return current;
    }

    /** The first of some overrides that is there, or else {@code DEFAULT}. Empty if there is no such parameter. */
    public Optional<Edition> resolve(List<String> overrides) {
        Map<String, Edition> current = current();
        return Stream.concat(overrides.stream(), Stream.of(Edition.DEFAULT))
                .map(current::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** As {@link #resolve}, for overrides that take some work to name. */
    Optional<Edition> resolveLazily(Supplier<List<String>> overrides) {
        return resolve(current().size() > 1 ? overrides.get() : List.of());
    }
}
