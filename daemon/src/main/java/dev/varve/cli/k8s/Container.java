package dev.varve.cli.k8s;

import static dev.varve.cli.k8s.Yaml.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One of Varve's processes in a pod.
 *
 * @param suffix tells its ports' names from those of the pod's other containers
 * @param command Varve's, without the flags that say where to listen
 */
record Container(
        String name,
        String suffix,
        List<String> command,
        int port,
        int qPort,
        Map<String, Map<?, ?>> env,
        Policy policy) {
    /** Each probe may fail for a minute before the container is started again. */
    private static final int PROBE_SECONDS = 10;

    private static final int PROBE_FAILURES = 6;

    /** {@code mounts} are those that all the pod's containers have. */
    Map<String, Object> spec(String image, List<Map<String, Object>> mounts) {
        List<String> arguments = new ArrayList<>(command);
        arguments.addAll(
                List.of("--host", "0.0.0.0", "--port", Integer.toString(port), "--q-port", Integer.toString(qPort)));
        return map(
                "name", name,
                "image", image,
                "args", arguments,
                "env", List.copyOf(env.values()),
                "ports",
                        List.of(
                                map("name", "http" + suffix, "containerPort", port),
                                map("name", "qipc" + suffix, "containerPort", qPort)),
                "startupProbe", probe("/health", 2, 60),
                "livenessProbe", probe("/health", PROBE_SECONDS, PROBE_FAILURES),
                "readinessProbe", probe("/ready", 2, 3),
                "resources", policy.resources(),
                "securityContext", policy.security(),
                "volumeMounts",
                        Stream.concat(mounts.stream(), Stream.of(map("name", "tmp" + suffix, "mountPath", "/tmp")))
                                .toList());
    }

    /** For sorts that spill, and for native libraries. */
    Map<String, Object> scratchVolume() {
        return map("name", "tmp" + suffix, "emptyDir", policy.scratch());
    }

    Stream<Map<String, Object>> servicePorts() {
        return Stream.of(map("name", "http" + suffix, "port", port), map("name", "qipc" + suffix, "port", qPort));
    }

    boolean usesTls() {
        return env.containsKey("VARVE_TLS_CERT");
    }

    private Map<String, Object> probe(String path, int seconds, int failures) {
        return map(
                "httpGet",
                map("path", path, "port", "http" + suffix, "scheme", usesTls() ? "HTTPS" : null),
                "periodSeconds",
                seconds,
                "timeoutSeconds",
                5,
                "failureThreshold",
                failures);
    }
}
