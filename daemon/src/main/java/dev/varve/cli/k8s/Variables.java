package dev.varve.cli.k8s;

import static dev.varve.cli.k8s.Yaml.map;

import dev.varve.assembly.Deployment;
import dev.varve.daemon.access.Access;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The containers' {@code env}: the assembly's, with the pod's number and the tokens. {@code name} is that of the
 * daemons' service.
 */
record Variables(Deployment deployment, String name, Consumer<String> notes) {
    private static final List<String> ACCESS = List.of("VARVE_TOKENS", "VARVE_TOKENS_FILE", "VARVE_OIDC_ISSUER");
    private static final Pattern SECRET =
            Pattern.compile("(?i).*(TOKENS?|SECRET|PASSWORD|JAAS|_KEY|_SAS|CONNECTION_STRING)(_.*)?");
    private static final Pattern FILE = Pattern.compile("(VARVE|KXI)_.*_FILE|VARVE_TLS_(CERT|KEY)");

    /** What a gateway takes of the daemons' variables. It has no need of their clouds' and buses' secrets. */
    private static final Pattern FOR_GATEWAY =
            Pattern.compile("VARVE_(?!SHARD|FOLLOW).*|KXI_(AUTH|LOG|SG|CUSTOM)_.*|JAVA_OPTS");

    /** The pod's number comes first, so that the others may refer to it. */
    Map<String, Map<?, ?>> ofDaemon(Deployment.Element element) {
        Map<String, Map<?, ?>> env = new LinkedHashMap<>();
        env.put(
                Deployment.SHARD,
                from(
                        Deployment.SHARD,
                        "fieldRef",
                        map("fieldPath", "metadata.labels['apps.kubernetes.io/pod-index']")));
        element.env().forEach(env::putIfAbsent);
        addAccess(env, name);
        return env;
    }

    Map<String, Map<?, ?>> ofGateway() {
        Map<String, Map<?, ?>> env = new LinkedHashMap<>(deployment.writer().env());
        env.keySet().removeIf(variable -> !FOR_GATEWAY.matcher(variable).matches());
        boolean ownAccess = setsAccess(env);
        addAccess(env, name + "-gateway");
        if (!isOpen(env)
                && env.putIfAbsent("VARVE_GATEWAY_TOKEN", secret("VARVE_GATEWAY_TOKEN", "gateway")) == null
                && ownAccess) {
            notes.accept("the gateway takes VARVE_GATEWAY_TOKEN from the key 'gateway' of the secret " + name
                    + "-tokens, which you must make");
        }
        return env;
    }

    void noteLooseEnds() {
        if (!setsAccess(deployment.writer().env())) {
            notes.accept("the pods take VARVE_TOKENS from the key 'tokens' of the secret " + name
                    + "-tokens, which you must make"
                    + (deployment.shards().size() > 1
                            ? "; its key 'gateway' is one of those tokens that may read"
                            : ""));
        }
        Stream.concat(Stream.of(deployment.writer()), deployment.readers().values().stream())
                .flatMap(element -> element.env().keySet().stream()
                        .filter(variable -> element.value(variable).isPresent()))
                .distinct()
                .forEach(variable -> {
                    if (FILE.matcher(variable).matches()) {
                        notes.accept(
                                "nothing is mounted for " + variable + "; put its file in the image, or add a volume");
                    } else if (SECRET.matcher(variable).matches()) {
                        notes.accept(
                                "the value of " + variable
                                        + " is printed in the clear; to keep it secret, give it a valueFrom with a secretKeyRef");
                    }
                });
    }

    private void addAccess(Map<String, Map<?, ?>> env, String service) {
        if (!setsAccess(env)) {
            env.put("VARVE_TOKENS", secret("VARVE_TOKENS", "tokens"));
        }
        if (isOpen(env)) {
            env.putIfAbsent("VARVE_ALLOWED_HOSTS", map("name", "VARVE_ALLOWED_HOSTS", "value", service));
        }
    }

    private static boolean setsAccess(Map<String, Map<?, ?>> env) {
        return isOpen(env) || ACCESS.stream().anyMatch(env::containsKey);
    }

    private static boolean isOpen(Map<String, Map<?, ?>> env) {
        Map<?, ?> disabled = env.get("KXI_AUTH_DISABLED");
        return disabled != null && Access.isWaivedBy(String.valueOf(disabled.get("value")));
    }

    private Map<String, Object> secret(String variable, String key) {
        return from(variable, "secretKeyRef", map("name", name + "-tokens", "key", key));
    }

    private static Map<String, Object> from(String variable, String kind, Object reference) {
        return map("name", variable, "valueFrom", map(kind, reference));
    }
}
