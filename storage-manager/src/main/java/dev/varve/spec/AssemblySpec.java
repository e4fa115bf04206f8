package dev.varve.spec;

import dev.varve.policy.StoragePolicy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A valid assembly. Every path is absolute and normalised, and lies under the root folder if one was given.
 *
 * @param labels in the order written
 * @param confirmedDrops the tables, and columns as {@code table.column}, whose data may be dropped
 * @param bus the one that feeds the engine
 */
public record AssemblySpec(
        String name,
        String description,
        Map<String, String> labels,
        List<TableSpec> tables,
        Set<String> confirmedDrops,
        StoragePolicy policy,
        Path catalogFolder,
        Path journalFolder,
        EngineSettings settings,
        ObjectAccess objectAccess,
        BusSpec bus,
        List<DapInstance> dapInstances,
        List<ProcessorSpec> processors) {

    /** Where the daemon keeps its events and dead letters. */
    public Path daemonFolder() {
        return catalogFolder.resolveSibling("daemon");
    }

    /** Where others put what is to be loaded. */
    public Path stagingFolder() {
        return catalogFolder.resolveSibling("staging");
    }

    /** The declared tables, and then the derived ones. */
    public List<TableSpec> queryable() {
        return Stream.concat(tables.stream(), processors.stream().map(ProcessorSpec::table))
                .toList();
    }

    public Optional<TableSpec> table(String name) {
        return tables.stream().filter(table -> table.name().equals(name)).findFirst();
    }

    public AssemblySpec with(EngineSettings other) {
        return new AssemblySpec(
                name,
                description,
                labels,
                tables,
                confirmedDrops,
                policy,
                catalogFolder,
                journalFolder,
                other,
                objectAccess,
                bus,
                dapInstances,
                processors);
    }
}
