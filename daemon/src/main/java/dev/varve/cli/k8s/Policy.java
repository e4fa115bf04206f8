package dev.varve.cli.k8s;

import static dev.varve.cli.k8s.Yaml.map;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@code k8sPolicy}, with Varve's defaults, as the parts of a pod. */
record Policy(Map<String, Object> given) {
    /** The image's user and group. */
    private static final long USER = 65_532;

    /** A daemon that is told to stop first finishes the change that it is making. */
    private static final long USUAL_GRACE_SECONDS = 120;

    /** The keys that bear on one container, and not on its pod. */
    static final List<String> CONTAINER_KEYS = List.of("resources", "securityContext");

    /** Empty if the namespace's default is to be used. */
    Optional<Object> account(String usual) {
        return Optional.ofNullable(given.getOrDefault("serviceAccount", createsAccount() ? usual : null));
    }

    boolean createsAccount() {
        return !Objects.equals(section("serviceAccountConfigure").get("create"), false);
    }

    @Nullable
    Object mountsToken() {
        return section("serviceAccountConfigure").get("automountServiceAccountToken");
    }

    /** All of a pod's spec but its containers and volumes. {@code peers} are the labels of the pods to keep apart. */
    Map<String, Object> pod(String usualAccount, Map<String, Object> peers) {
        Map<Object, Object> security = new LinkedHashMap<>(
                given.containsKey("podSecurityContext")
                        ? section("podSecurityContext")
                        : map(
                                "runAsNonRoot",
                                true,
                                "runAsUser",
                                USER,
                                "runAsGroup",
                                USER,
                                "seccompProfile",
                                map("type", "RuntimeDefault")));
        // Without a group, a new volume could not be written to. Without the second, every file is visited at each
        // start.
        security.putIfAbsent("fsGroup", USER);
        security.putIfAbsent("fsGroupChangePolicy", "OnRootMismatch");
        return map(
                "serviceAccountName", account(usualAccount).orElse(null),
                "automountServiceAccountToken", mountsToken(),
                // A service named kxi would otherwise set KXI_PORT.
                "enableServiceLinks", false,
                "terminationGracePeriodSeconds",
                        given.getOrDefault("terminationGracePeriodSeconds", USUAL_GRACE_SECONDS),
                "securityContext", security,
                "nodeSelector", given.get("nodeSelector"),
                "affinity", affinity(peers),
                "tolerations", given.get("tolerations"));
    }

    Object security() {
        return given.getOrDefault(
                "securityContext",
                map(
                        "allowPrivilegeEscalation",
                        false,
                        "readOnlyRootFilesystem",
                        true,
                        "capabilities",
                        map("drop", List.of("ALL"))));
    }

    @Nullable
    Object resources() {
        Map<?, ?> resources = section("resources");
        Map<String, Object> amounts = map("requests", resources.get("requests"), "limits", resources.get("limits"));
        return amounts.isEmpty() || Objects.equals(resources.get("applyResources"), false) ? null : amounts;
    }

    Map<String, Object> scratch() {
        return map("sizeLimit", section("resources").get("tmpDirSize"));
    }

    private @Nullable Object affinity(Map<String, Object> peers) {
        Map<Object, Object> affinity = new LinkedHashMap<>(section("affinity"));
        String preset = String.valueOf(Objects.requireNonNullElse(affinity.remove("podAntiAffinityPreset"), "hard"));
        Map<String, Object> term = map(
                "labelSelector",
                map("matchLabels", peers),
                "topologyKey",
                preset.endsWith("-az") ? "topology.kubernetes.io/zone" : "kubernetes.io/hostname");
        if (!preset.equals("none")) {
            affinity.putIfAbsent(
                    "podAntiAffinity",
                    preset.startsWith("hard")
                            ? map("requiredDuringSchedulingIgnoredDuringExecution", List.of(term))
                            : map(
                                    "preferredDuringSchedulingIgnoredDuringExecution",
                                    List.of(map("weight", 100, "podAffinityTerm", term))));
        }
        return affinity.isEmpty() ? null : affinity;
    }

    private Map<?, ?> section(String key) {
        return given.get(key) instanceof Map<?, ?> members ? members : Map.of();
    }
}
