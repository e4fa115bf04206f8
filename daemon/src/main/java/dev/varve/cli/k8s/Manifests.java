package dev.varve.cli.k8s;

import static dev.varve.cli.k8s.Yaml.map;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.assembly.Deployment;
import dev.varve.daemon.Servers;
import dev.varve.daemon.service.Bounds;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.BusSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** A StatefulSet with a pod for each shard, what it needs, and a gateway if there are several. */
public final class Manifests {
    private static final int Q_PORT = 5010;

    /** Kubernetes adds to a StatefulSet's name, in labels that may have 63 characters. */
    private static final int LONGEST_NAME = 40;

    /**
     * What the assembly does not say.
     *
     * @param sizes by volume, and under the empty name for the rest
     */
    public record Choices(
            String image,
            Map<String, String> sizes,
            @Nullable String storageClass) {}

    private final Deployment deployment;
    private final Choices choices;
    private final Consumer<String> notes;
    private final String name;
    private final Policy policy;
    private final Variables variables;
    private final Map<String, Path> volumes = new LinkedHashMap<>();
    private final List<Container> containers = new ArrayList<>();

    /** {@code notes} is told what the user has still to do or should know. */
    public Manifests(Deployment deployment, Choices choices, Consumer<String> notes) {
        this.deployment = deployment;
        this.choices = choices;
        this.notes = notes;
        this.name = label(deployment.shards().get(0).name(), "varve");
        this.policy = new Policy(deployment.writer().policy());
        this.variables = new Variables(deployment, name, notes);
        BusSpec.Share share = deployment.shards().get(0).bus().share();
        if (share.count() > deployment.shards().size()) {
            notes.accept("the one pod takes only " + share + "; for a pod for each share, make the index ${"
                    + Deployment.SHARD + "}");
        }
        requireShardsApart(deployment.shards());
        Deployment.folders(deployment.shards().get(0))
                .forEach((use, folder) -> volumes.put(
                        unused(
                                label(use, "data"),
                                taken -> volumes.containsKey(taken) || taken.matches("assembly|tmp(-\\d+)?")),
                        folder));
        choices.sizes().keySet().stream()
                .filter(volume -> !volume.isEmpty() && !volumes.containsKey(volume))
                .forEach(volume -> {
                    throw Fault.request("--storage: there is no volume " + Visible.excerpt(volume) + "; "
                            + Spelling.hint(volume, volumes.keySet()));
                });
        addContainers();
    }

    public String yaml() {
        String assembly = Yaml.of(List.of(deployment.document()));
        List<Object> documents = new ArrayList<>();
        if (policy.createsAccount()) {
            Map<String, Object> account = resource(
                    "v1", "ServiceAccount", String.valueOf(policy.account(name).orElseThrow()), "database");
            account.putAll(map("automountServiceAccountToken", policy.mountsToken()));
            documents.add(account);
        }
        documents.add(with(resource("v1", "ConfigMap", name, "database"), "data", map("assembly.yaml", assembly)));
        documents.add(service(name, "database", "None", containers));
        documents.add(statefulSet(assembly));
        if (deployment.shards().size() > 1) {
            Container gateway = gateway();
            documents.add(service(name + "-gateway", "gateway", null, List.of(gateway)));
            documents.add(gatewayDeployment(gateway));
        }
        return Yaml.of(documents);
    }

    private void addContainers() {
        Deployment.Element writer = deployment.writer();
        int port = writer.value("KXI_PORT")
                .map(text -> Bounds.number(Map.of("KXI_PORT", text), "KXI_PORT", Servers.Address.USUAL_PORT, 1, 65_000))
                .orElse(Servers.Address.USUAL_PORT);
        int qPort = Math.abs(port - Q_PORT) <= deployment.readers().size() ? Q_PORT + 1000 : Q_PORT;
        List<String> run = List.of(
                "run", "--assembly", Deployment.HOME.resolve("assembly.yaml").toString());
        variables.noteLooseEnds();
        containers.add(new Container("varve", "", run, port, qPort, variables.ofDaemon(writer), policy));
        deployment.readers().forEach((instance, reader) -> {
            int number = containers.size();
            reader.policy().keySet().stream()
                    .filter(key -> !Policy.CONTAINER_KEYS.contains(key)
                            && !Objects.equals(
                                    reader.policy().get(key), writer.policy().get(key)))
                    .forEach(key -> notes.accept("the " + key + " of dap instance " + instance
                            + " is left out, since it shares the pod and volumes of sm"));
            Map<String, Object> own = new HashMap<>(reader.policy());
            Optional.ofNullable(writer.policy().get("securityContext"))
                    .ifPresent(context -> own.putIfAbsent("securityContext", context));
            containers.add(new Container(
                    unused(
                            label(instance, "dap"),
                            taken -> containers.stream()
                                    .anyMatch(other -> other.name().equals(taken))),
                    "-" + number,
                    Stream.concat(run.stream(), Stream.of("--read-only", "--instance", instance))
                            .toList(),
                    port + number,
                    qPort + number,
                    variables.ofDaemon(reader),
                    new Policy(own)));
        });
    }

    private Container gateway() {
        Container daemon = containers.get(0);
        Map<String, Object> own = new HashMap<>(policy.given());
        own.remove("terminationGracePeriodSeconds");
        own.put(
                "affinity",
                map(
                        "podAntiAffinityPreset",
                        "soft",
                        "nodeAffinity",
                        policy.given().get("affinity") instanceof Map<?, ?> affinity
                                ? affinity.get("nodeAffinity")
                                : null));
        List<String> command = List.of(
                "gateway",
                "--dns",
                (daemon.usesTls() ? "https://" : "") + name + ":" + daemon.port(),
                "--shards",
                Integer.toString(deployment.shards().size()));
        return new Container(
                "gateway", "", command, Servers.Address.USUAL_PORT, Q_PORT, variables.ofGateway(), new Policy(own));
    }

    /** The checksum makes a change of the assembly start the pods again, since they read it only then. */
    private Map<String, Object> statefulSet(String assembly) {
        List<Map<String, Object>> mounts = new ArrayList<>();
        List<Object> claims = new ArrayList<>();
        volumes.forEach((volume, folder) -> {
            mounts.add(map("name", volume, "mountPath", folder.toString()));
            claims.add(map(
                    "apiVersion",
                    "v1",
                    "kind",
                    "PersistentVolumeClaim",
                    "metadata",
                    map("name", volume),
                    "spec",
                    map(
                            "accessModes", List.of("ReadWriteOnce"),
                            "storageClassName", choices.storageClass(),
                            "resources",
                                    map(
                                            "requests",
                                            map(
                                                    "storage",
                                                    choices.sizes()
                                                            .getOrDefault(
                                                                    volume,
                                                                    choices.sizes()
                                                                            .get("")))))));
        });
        mounts.add(map(
                "name",
                "assembly",
                "mountPath",
                Deployment.HOME.resolve("assembly.yaml").toString(),
                "subPath",
                "assembly.yaml",
                "readOnly",
                true));
        Map<String, Object> pod = policy.pod(name, labels("database"));
        pod.put(
                "containers",
                containers.stream()
                        .map(container -> container.spec(choices.image(), mounts))
                        .toList());
        pod.put(
                "volumes",
                Stream.concat(
                                Stream.of(map("name", "assembly", "configMap", map("name", name))),
                                containers.stream().map(Container::scratchVolume))
                        .toList());
        CRC32C checksum = new CRC32C();
        checksum.update(assembly.getBytes(UTF_8));
        return with(
                resource("apps/v1", "StatefulSet", name, "database"),
                "spec",
                map(
                        "serviceName",
                        name,
                        "replicas",
                        deployment.shards().size(),
                        "podManagementPolicy",
                        "Parallel",
                        "selector",
                        map("matchLabels", labels("database")),
                        "template",
                        map(
                                "metadata",
                                map(
                                        "labels",
                                        labels("database"),
                                        "annotations",
                                        map("varve.dev/assembly-checksum", Long.toHexString(checksum.getValue()))),
                                "spec",
                                pod),
                        "volumeClaimTemplates",
                        claims));
    }

    private Map<String, Object> gatewayDeployment(Container gateway) {
        Map<String, Object> pod = gateway.policy().pod(name, labels("gateway"));
        pod.put("containers", List.of(gateway.spec(choices.image(), List.of())));
        pod.put("volumes", List.of(gateway.scratchVolume()));
        return with(
                resource("apps/v1", "Deployment", name + "-gateway", "gateway"),
                "spec",
                map(
                        "replicas", 2,
                        "selector", map("matchLabels", labels("gateway")),
                        "template", map("metadata", map("labels", labels("gateway")), "spec", pod)));
    }

    private Map<String, Object> service(
            String own, String component, @Nullable String address, List<Container> served) {
        return with(
                resource("v1", "Service", own, component),
                "spec",
                map(
                        "clusterIP", address,
                        "selector", labels(component),
                        "ports",
                                served.stream().flatMap(Container::servicePorts).toList()));
    }

    private Map<String, Object> resource(String version, String kind, String own, String component) {
        return map("apiVersion", version, "kind", kind, "metadata", map("name", own, "labels", labels(component)));
    }

    private Map<String, Object> labels(String component) {
        return map(
                "app.kubernetes.io/name",
                "varve",
                "app.kubernetes.io/instance",
                name,
                "app.kubernetes.io/component",
                component);
    }

    private static Map<String, Object> with(Map<String, Object> resource, String key, Object value) {
        resource.put(key, value);
        return resource;
    }

    /** Pods with equal labels would pass for replicas, and only one database may have a prefix or an inventory. */
    private static void requireShardsApart(List<AssemblySpec> shards) {
        String remedy = "; put ${" + Deployment.SHARD + "} in ";
        Set<Object> seen = new HashSet<>();
        for (AssemblySpec shard : shards) {
            if (!seen.add(shard.labels())) {
                throw new Fault(Fault.Kind.ASSEMBLY, "the shards would have equal labels" + remedy + "one of them");
            }
            if (!Deployment.folders(shard).equals(Deployment.folders(shards.get(0)))) {
                throw new Fault(
                        Fault.Kind.ASSEMBLY,
                        "each pod has volumes of its own; take ${" + Deployment.SHARD + "} out of the local folders");
            }
            List<Store.Remote> remote = new ArrayList<>(
                    Stream.ofNullable(shard.settings().journalArchive()).toList());
            for (Tier tier : shard.policy().objectTiers()) {
                remote.add(tier.remote());
                Optional.ofNullable(tier.inventory())
                        .ifPresent(key -> remote.add(new Store.Remote(
                                tier.remote().service(), tier.remote().bucket(), key)));
            }
            remote.stream()
                    .filter(store -> store.service() != Store.Service.FILE && !seen.add(store))
                    .findFirst()
                    .ifPresent(store -> {
                        throw new Fault(Fault.Kind.ASSEMBLY, "the shards would all write to " + store + remedy + "it");
                    });
        }
    }

    /** A name as Kubernetes allows it. */
    private static String label(String text, String otherwise) {
        String plain = text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        String led = plain.matches("[a-z].*") ? plain : otherwise + "-" + plain.replaceFirst("^-", "");
        return led.substring(0, Math.min(led.length(), LONGEST_NAME)).replaceFirst("-$", "");
    }

    private static String unused(String wanted, Predicate<String> taken) {
        return Stream.iterate(wanted, next -> next + "x")
                .filter(taken.negate())
                .findFirst()
                .orElseThrow();
    }
}
