package dev.varve.assembly;

import static java.util.stream.Collectors.toSet;

import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads and checks an assembly. It opens the assembly's own files and nothing else, and writes nothing. */
public final class AssemblyReader {
    private final Findings findings = new Findings();
    private final Locations locations;
    private final Map<String, String> environment;

    private final Map<String, String> objectEnvironment;

    private AssemblyReader(
            Locations locations, Map<String, String> environment, Map<String, String> objectEnvironment) {
        this.objectEnvironment = objectEnvironment;
        this.locations = locations;
        this.environment = environment;
    }

    /** The file to read when the user names none. */
    public static Path defaultFile(Map<String, String> environment) {
        String named = environment.getOrDefault("KXI_ASSEMBLY_FILE", "");
        return Path.of(named.isEmpty() ? "assembly.yaml" : named);
    }

    /**
     * Reads a file in any of the three layouts.
     *
     * @param root the folder to put every location under, if any
     * @throws InvalidAssembly with every error
     */
    public static CheckedAssembly read(Path file, @Nullable Path root, Map<String, String> environment) {
        AssemblyReader reader =
                new AssemblyReader(new Locations(file.resolveSibling(""), root), environment, environment);
        Function<Node, Value> open =
                node -> Value.root(node, text -> Variables.expand(text, environment), reader.findings);
        return reader.check(Outline.of(file, open, reader.findings));
    }

    /** Reads a file as it would be read in a pod, where it lies in another folder and has the pod's variables. */
    static CheckedAssembly readInPod(Path file, Path folder, Map<String, String> environment) {
        AssemblyReader reader = new AssemblyReader(new Locations(folder, null), environment, environment);
        UnaryOperator<String> expansion =
                text -> Variables.expand(text, environment, "put it in the env of sm, for the pods");
        return reader.check(Outline.of(file, node -> Value.root(node, expansion, reader.findings), reader.findings));
    }

    /**
     * Checks an assembly made in code: maps, lists and scalars in the plain layout. Its texts are taken literally, and
     * the environment bears only on its object stores.
     *
     * @param folder what relative locations start from
     * @throws InvalidAssembly with every error
     */
    public static CheckedAssembly of(Map<String, ?> document, Path folder, Map<String, String> environment) {
        AssemblyReader reader = new AssemblyReader(new Locations(folder, null), Map.of(), environment);
        return reader.check(Outline.plain(Value.root(Node.of(document), UnaryOperator.identity(), reader.findings)));
    }

    /** A length of time from the environment, written as in an assembly. */
    public static Optional<Duration> duration(String variable, Map<String, String> environment) {
        Findings findings = new Findings();
        Optional<Duration> value =
                Value.variable(variable, environment, findings).as(Quantities::period);
        if (findings.failed()) {
            throw findings.failure();
        }
        return value;
    }

    /** The tables of a document that has only those, and may have none. */
    public static List<TableSpec> tablesOf(Map<String, ?> document) {
        Findings findings = new Findings();
        List<TableSpec> tables = SchemaReader.read(Value.root(Node.of(document), UnaryOperator.identity(), findings)
                .child("tables")
                .named());
        if (findings.failed()) {
            throw findings.failure();
        }
        return tables;
    }

    private CheckedAssembly check(Outline outline) {
        Section top = outline.top();
        Section sm = outline.sm().section(Keys.SM);
        Mounts mounts = new Mounts(top.at("mounts"), locations, findings);
        PolicyReader tiers = new PolicyReader(sm.at("tiers"), mounts, locations);
        StoragePolicy policy = tiers.policy();
        Path catalog = baseOf(policy.dateTiers().get(0)).resolve("catalog");
        Path journal = journalFolder(policy, catalog);
        tiers.keepClear(catalog, "catalog");
        tiers.keepClear(journal, "journal");
        List<TableSpec> tables = SchemaReader.read(outline.tables());
        AssemblySpec spec = new AssemblySpec(
                outline.name(),
                top.at("description").verbatim(),
                labels(top.at("labels")),
                tables,
                drops(sm.at("confirmDrop"), tables),
                policy,
                catalog,
                journal,
                SettingsReader.read(sm, policy.schedule(), locations, this::variable),
                ObjectAccessReader.read(
                        objectEnvironment, findings, locations, policy, mounts, catalog.resolveSibling("cache")),
                BusReader.read(
                        top.at("bus"),
                        sm.at("source"),
                        tables.stream().map(TableSpec::name).toList(),
                        findings),
                DapReader.read(outline.dap(), mounts),
                ProcessorReader.read(sm.at("processors"), tables));
        if (findings.failed()) {
            throw findings.failure();
        }
        return findings.success(spec);
    }

    private Path journalFolder(StoragePolicy policy, Path catalog) {
        return variable("KXI_RT_SM_LOG_PATH")
                .as(text -> {
                    Path folder = locations.folder(text).path();
                    if (catalog.startsWith(folder) || policy.ordinal().folder().startsWith(folder)) {
                        throw new Refusal("holds other parts of the database; give the journal a folder of its own");
                    }
                    return folder;
                })
                .orElse(baseOf(policy.ordinal()).resolve("journal"));
    }

    /** A confirmation must not outlive its drop, or it would also allow a later one by mistake. */
    private static Set<String> drops(Value list, List<TableSpec> tables) {
        Set<String> declared = new HashSet<>();
        for (TableSpec table : tables) {
            declared.add(table.name());
            table.columns().forEach(column -> declared.add(table.name() + "." + column.name()));
        }
        return list.items().stream()
                .flatMap(item -> item
                        .as(name -> {
                            if (declared.contains(name)) {
                                throw new Refusal(
                                        "is still in the assembly; remove it there to drop it, or here to keep it");
                            }
                            return name;
                        })
                        .stream())
                .collect(toSet());
    }

    private Value variable(String name) {
        return Value.variable(name, environment, findings);
    }

    private static Path baseOf(Tier localTier) {
        return ((Store.Local) localTier.mount().base()).path();
    }

    private static Map<String, String> labels(Value value) {
        Map<String, String> labels = new LinkedHashMap<>();
        value.named()
                .forEach(label -> labels.put(label.name(), label.value().text().orElse("")));
        return Collections.unmodifiableMap(labels);
    }
}
