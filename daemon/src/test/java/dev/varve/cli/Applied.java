package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSetSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.json.JsonMapper;

/** Manifests in the model of fabric8's Kubernetes client. They are read as YAML 1.1, as Kubernetes reads them. */
record Applied(List<HasMetadata> resources) {
    private static final JsonMapper MAPPER = JsonMapper.builder().build();
    private static final Map<String, Class<? extends HasMetadata>> KINDS = Map.of(
            "ServiceAccount",
            ServiceAccount.class,
            "ConfigMap",
            ConfigMap.class,
            "Service",
            Service.class,
            "StatefulSet",
            StatefulSet.class,
            "Deployment",
            Deployment.class);

    /** Fails on a key that the model lacks, and on a value that it would have to convert. */
    static Applied strictly(String manifests) {
        List<HasMetadata> resources = new ArrayList<>();
        for (Object document : new Yaml().loadAll(manifests)) {
            HasMetadata resource = MAPPER.convertValue(document, KINDS.get(((Map<?, ?>) document).get("kind")));
            assertThat(resource.getApiVersion()).isEqualTo(HasMetadata.getApiVersion(resource.getClass()));
            requireKnown(resource);
            assertThat(MAPPER.readTree(MAPPER.writeValueAsString(resource)))
                    .isEqualTo(MAPPER.readTree(MAPPER.writeValueAsString(document)));
            resources.add(resource);
        }
        return new Applied(resources);
    }

    <T> List<T> all(Class<T> kind) {
        return resources.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    StatefulSetSpec set() {
        return all(StatefulSet.class).get(0).getSpec();
    }

    PodSpec pod() {
        return set().getTemplate().getSpec();
    }

    private static void requireKnown(Object part) {
        if (part instanceof List<?> items) {
            items.forEach(Applied::requireKnown);
        } else if (part instanceof KubernetesResource) {
            for (java.lang.reflect.Field field : part.getClass().getDeclaredFields()) {
                field.setAccessible(true);
                try {
                    if (field.getName().equals("additionalProperties")) {
                        assertThat((Map<?, ?>) field.get(part))
                                .as("unknown keys of " + part.getClass().getSimpleName())
                                .isEmpty();
                    }
                    requireKnown(field.get(part));
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }
}
