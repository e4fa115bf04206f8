package dev.varve.assembly;

import dev.varve.policy.Store;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.BusSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * An assembly as it is to run on Kubernetes.
 *
 * @param document the assembly as one plain file, with its variables unexpanded and without its {@code env}
 * @param shards each pod's reading of it
 * @param readers the read-only instances, by name
 */
public record Deployment(
        Map<String, Object> document,
        List<AssemblySpec> shards,
        Element writer,
        Map<String, Element> readers,
        List<String> warnings) {
    /** Where the assembly lies in a pod, and so what its relative locations start from. */
    public static final Path HOME = Path.of("/var/lib/varve");

    /** The variable that has a pod's number. */
    public static final String SHARD = "VARVE_SHARD";

    /** How Kubernetes writes an amount. */
    public static final String QUANTITY = "\\+?(\\d+\\.?\\d*|\\.\\d+)([KMGTPE]i|[numkMGTPE]|[eE][-+]?\\d+)?";

    /**
     * What a variable is taken to be while the assembly is checked, if only the cluster has it. It passes for an
     * address.
     */
    private static final String STAND_IN = "unknown:0";

    private static final List<String> OWN_KEYS = List.of("env", "k8sPolicy");

    /** One container's {@code env}, by name, and its {@code k8sPolicy}, in Kubernetes' own types. */
    public record Element(Map<String, Map<?, ?>> env, Map<String, Object> policy) {
        /** That of a variable that has one in the assembly. */
        public Optional<String> value(String variable) {
            return Optional.ofNullable(env.get(variable))
                    .map(entry -> entry.get("value"))
                    .map(String::valueOf);
        }
    }

    /** {@code environment} is this machine's. It fills in {@code env} and {@code k8sPolicy}, and nothing else. */
    public static Deployment read(Path file, Map<String, String> environment) {
        Findings findings = new Findings();
        Map<String, String> local = new HashMap<>(environment);
        local.put(SHARD, "$(" + SHARD + ")");
        Outline outline =
                Outline.of(file, node -> Value.root(node, text -> Variables.expand(text, local), findings), findings);
        Element writer = element(outline.sm(), element(outline.top().value(), new Element(Map.of(), Map.of())));
        Element anyReader = element(outline.dap(), new Element(writer.env(), Map.of()));
        Map<String, Element> readers = new LinkedHashMap<>();
        outline.dap()
                .child("instances")
                .namedAndPresent()
                .forEach(instance -> readers.put(instance.name(), element(instance.value(), anyReader)));
        if (findings.failed()) {
            throw findings.failure();
        }
        CheckedAssembly first = inPod(file, writer, 0, environment);
        first.spec().dapInstances().forEach(instance -> readers.putIfAbsent(instance.name(), anyReader));
        List<AssemblySpec> shards = new ArrayList<>(List.of(first.spec()));
        BusSpec.Share share = first.spec().bus().share();
        for (int shard = 1; shard < share.count() && share.index() == 0; shard++) {
            AssemblySpec spec = inPod(file, writer, shard, environment).spec();
            if (spec.bus().share().equals(share)) {
                break;
            }
            shards.add(spec);
        }
        return new Deployment(document(outline), shards, writer, readers, first.warnings());
    }

    /**
     * The folders that a shard writes in, each by the name of what it is for. None lies within another, or within
     * {@link #HOME}.
     */
    public static Map<String, Path> folders(AssemblySpec spec) {
        Map<Path, String> all = new LinkedHashMap<>(Map.of(HOME, "data"));
        BiConsumer<Store, String> add =
                (store, name) -> Locations.folderOf(store).ifPresent(folder -> all.putIfAbsent(folder, name));
        spec.policy()
                .tiers()
                .forEach(tier -> add.accept(tier.mount().base(), tier.mount().name()));
        spec.policy().tiers().forEach(tier -> add.accept(tier.store(), tier.name()));
        Optional.ofNullable(spec.settings().journalArchive()).ifPresent(archive -> add.accept(archive, "archive"));
        all.putIfAbsent(spec.journalFolder(), "journal");
        Optional.ofNullable(spec.objectAccess().cacheFolder()).ifPresent(cache -> all.putIfAbsent(cache, "cache"));
        Map<String, Path> outermost = new LinkedHashMap<>();
        all.forEach((folder, name) -> {
            boolean within = all.keySet().stream().anyMatch(other -> !other.equals(folder) && folder.startsWith(other));
            boolean unused = folder.equals(HOME)
                    && all.keySet().stream().noneMatch(other -> !other.equals(HOME) && other.startsWith(HOME));
            if (!within && !unused) {
                outermost.put(outermost.containsKey(name) ? name + "-" + outermost.size() : name, folder);
            }
        });
        return outermost;
    }

    private static CheckedAssembly inPod(Path file, Element writer, int shard, Map<String, String> local) {
        Map<String, String> environment = new HashMap<>();
        writer.env()
                .forEach((name, entry) -> environment.put(
                        name,
                        entry.containsKey("valueFrom")
                                ? local.getOrDefault(name, STAND_IN)
                                : writer.value(name).orElse("").replace("$(" + SHARD + ")", Integer.toString(shard))));
        environment.put(SHARD, Integer.toString(shard));
        return AssemblyReader.readInPod(file, HOME, environment);
    }

    /**
     * Each variable and each key of the policy replaces that which it inherits. {@code env} may also be a plain
     * mapping.
     */
    private static Element element(Value section, Element inherited) {
        Map<String, Map<?, ?>> env = new LinkedHashMap<>(inherited.env());
        Value variables = section.child("env");
        if (variables.isMapping()) {
            variables
                    .named()
                    .forEach(variable ->
                            env.put(variable.name(), variable(variable.name(), Form.TEXT.read(variable.value()))));
        } else {
            for (Value item : variables.items()) {
                Map<?, ?> entry = (Map<?, ?>) Form.VARIABLE.read(item);
                item.child("name").required("name the variable");
                if (entry.containsKey("value") && entry.containsKey("valueFrom")) {
                    item.error("has both a value and a valueFrom; keep one of the two");
                }
                env.put(String.valueOf(entry.get("name")), entry);
            }
        }
        Map<String, Object> policy = new LinkedHashMap<>(inherited.policy());
        ((Map<?, ?>) Form.POLICY.read(section.child("k8sPolicy")))
                .forEach((key, value) -> policy.put((String) key, value));
        requireAdmissible(section.child("k8sPolicy"));
        return new Element(env, policy);
    }

    private static Map<?, ?> variable(String name, Object value) {
        return new TreeMap<>(Map.of("name", name, "value", value));
    }

    private static Map<String, Object> document(Outline outline) {
        Map<String, Object> document = new LinkedHashMap<>(Map.of("name", outline.name()));
        Map<String, Object> tables = new LinkedHashMap<>();
        outline.tables().forEach(table -> tables.put(table.name(), table.value().unexpanded()));
        Stream.of("description", "labels", "mounts", "bus")
                .filter(key -> outline.top().at(key).present())
                .forEach(key -> document.put(key, outline.top().at(key).unexpanded()));
        document.put("tables", tables);
        Map<Object, Object> dap = withoutOwnKeys(outline.dap().unexpanded());
        if (dap.get("instances") instanceof Map<?, ?> given) {
            Map<Object, Object> instances = new LinkedHashMap<>(given);
            instances.replaceAll((name, instance) -> withoutOwnKeys(instance));
            dap.put("instances", instances);
        }
        document.put(
                "elements",
                new TreeMap<>(Map.of("sm", withoutOwnKeys(outline.sm().unexpanded()), "dap", dap)));
        return document;
    }

    private static Map<Object, Object> withoutOwnKeys(Object section) {
        Map<Object, Object> rest = new LinkedHashMap<>(section instanceof Map<?, ?> members ? members : Map.of());
        OWN_KEYS.forEach(rest::remove);
        return rest;
    }

    /** What has the right shape, and would still be refused by a cluster. */
    private static void requireAdmissible(Value policy) {
        for (Value toleration : policy.child("tolerations").items()) {
            if (toleration.child("operator").text().equals(Optional.of("Exists"))
                    && toleration
                            .child("value")
                            .text()
                            .filter(text -> !text.isEmpty())
                            .isPresent()) {
                toleration.child("value").error("must be left out when the operator is Exists");
            }
        }
        Value resources = policy.child("resources");
        for (Value.Named request : resources.child("requests").named()) {
            amount(request.value())
                    .ifPresent(asked -> amount(resources.child("limits").child(request.name()))
                            .filter(limit -> limit < asked)
                            .ifPresent(limit -> request.value().error("is more than its limit")));
        }
    }

    private static Optional<Double> amount(Value quantity) {
        return quantity.text().filter(text -> text.matches(QUANTITY)).map(text -> {
            String number = text.replaceFirst("([KMGTPE]i|[numkMGTPE])$", "");
            String unit = text.substring(number.length());
            return Double.parseDouble(number)
                    * (unit.isEmpty()
                            ? 1
                            : unit.endsWith("i")
                                    ? Math.pow(1024, "KMGTPE".indexOf(unit.charAt(0)) + 1)
                                    : Math.pow(1000, "num kMGTPE".indexOf(unit) - 3));
        });
    }
}
