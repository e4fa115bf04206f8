package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.varve.assembly.AssemblyReader;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.PodAffinityTerm;
import io.fabric8.kubernetes.api.model.PodAffinityTermBuilder;
import io.fabric8.kubernetes.api.model.PodAntiAffinity;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.Toleration;
import io.fabric8.kubernetes.api.model.WeightedPodAffinityTerm;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class K8sTest {
    private static final String TABLES =
            "tables: {trade: {prtnCol: time, columns: [{name: time, type: timestamp}, {name: no, type: long}]}}\n";

    private static final String SHARDED = """
            name: Ticks US
            labels: {shard: "${VARVE_SHARD}"}
            bus:
              stream:
                protocol: kafka
                topic: trade
                nodes: ["${BROKERS}"]
                share: {index: "${VARVE_SHARD}", count: 3}
                properties: {sasl.jaas.config: "${JAAS}"}
            mounts:
              rdb: {type: stream, partition: none}
              idb: {type: local, partition: ordinal, baseURI: "file:///fast/idb"}
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements:
              sm:
                tiers:
                  - {name: idb, mount: idb}
                  - {name: hot, mount: hdb, schedule: {snap: 01:35:00}, retain: {time: 2 days}}
                  - {name: cold, mount: hdb, store: "s3://bucket/${VARVE_SHARD}", inventory: {enabled: true}}
                env:
                  - {name: BROKERS, value: "kafka:9092"}
                  - {name: JAAS, valueFrom: {secretKeyRef: {name: kafka, key: jaas, optional: false}}}
                  - {name: KXI_LOG_FORMAT, value: json}
                  - {name: KXI_SM_EOI_THREADS, value: 2}
                  - {name: SWITCH, value: on}
                k8sPolicy:
                  serviceAccount: ticks-writer
                  serviceAccountConfigure: {automountServiceAccountToken: false}
                  resources: {requests: {cpu: 2, memory: 8Gi}, limits: {memory: 16Gi}, tmpDirSize: 20Gi}
                  nodeSelector: {nvme: true, rack: 010}
                  affinity:
                    podAntiAffinityPreset: soft-az
                    nodeAffinity:
                      preferredDuringSchedulingIgnoredDuringExecution:
                        - {weight: 10, preference: {matchExpressions: [{key: generation, operator: Gt, values: [5]}]}}
                  tolerations: [{key: storage, operator: Exists, effect: NoExecute, tolerationSeconds: 30}]
                  terminationGracePeriodSeconds: 600
                  podSecurityContext: {runAsUser: 1000, fsGroup: 2000, supplementalGroups: [7]}
                  securityContext: {runAsNonRoot: yes, capabilities: {drop: [ALL]}}
              dap:
                instances:
                  past:
                    mountName: hdb
                    env: {KXI_LOG_FORMAT: text}
                    k8sPolicy: {resources: {requests: {cpu: 500m}}, nodeSelector: {cheap: yes}}
            """ + TABLES;

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void prepare() {
        shell = new Shell(folder);
    }

    @Test
    void everyKeyOfThePolicyReachesThePod() {
        shell.export("JAAS", "hunter2");
        Shell.Outcome outcome = k8s(
                SHARDED, "--image", "varve:1", "--storage", "50Gi", "--storage", "data=2Ti", "--storage-class", "ssd");
        Applied applied = Applied.strictly(outcome.out());
        PodSpec pod = applied.pod();
        Container writer = pod.getContainers().get(0);

        assertThat(outcome.out()).doesNotContain("hunter2");
        assertThat(outcome.err()).contains("secret ticks-us-tokens", "nodeSelector of dap instance past is left out");
        assertThat(applied.set().getReplicas()).isEqualTo(3);
        assertThat(applied.all(ServiceAccount.class))
                .extracting(account -> account.getMetadata().getName(), ServiceAccount::getAutomountServiceAccountToken)
                .containsExactly(tuple("ticks-writer", false));
        assertThat(pod.getServiceAccountName()).isEqualTo("ticks-writer");
        assertThat(pod.getAutomountServiceAccountToken()).isFalse();
        assertThat(pod.getNodeSelector()).isEqualTo(Map.of("nvme", "true", "rack", "010"));
        assertThat(pod.getAffinity()
                        .getNodeAffinity()
                        .getPreferredDuringSchedulingIgnoredDuringExecution()
                        .get(0)
                        .getPreference()
                        .getMatchExpressions()
                        .get(0)
                        .getValues())
                .containsExactly("5");
        assertThat(pod.getTolerations()).containsExactly(new Toleration("NoExecute", "storage", "Exists", 30L, null));
        assertThat(pod.getTerminationGracePeriodSeconds()).isEqualTo(600);
        assertThat(pod.getSecurityContext())
                .extracting("runAsUser", "fsGroup", "supplementalGroups")
                .containsExactly(1000L, 2000L, List.of(7L));
        assertThat(pod.getVolumes())
                .filteredOn("name", "tmp")
                .extracting("emptyDir.sizeLimit")
                .containsExactly(new Quantity("20Gi"));
        assertThat(writer.getImage()).isEqualTo("varve:1");
        assertThat(writer.getResources().getRequests())
                .isEqualTo(Map.of("cpu", new Quantity("2"), "memory", new Quantity("8Gi")));
        assertThat(writer.getResources().getLimits()).isEqualTo(Map.of("memory", new Quantity("16Gi")));
        assertThat(writer.getEnv())
                .extracting("name", "value")
                .contains(
                        tuple("KXI_SM_EOI_THREADS", "2"),
                        tuple("SWITCH", "on"),
                        tuple("JAAS", null),
                        tuple("VARVE_TOKENS", null));
        assertThat(List.of(writer.getLivenessProbe(), writer.getReadinessProbe()))
                .extracting("httpGet.path")
                .containsExactly("/health", "/ready");
        assertThat(writer.getVolumeMounts())
                .extracting("name", "mountPath")
                .contains(tuple("data", "/var/lib/varve"), tuple("idb", "/fast/idb"));
        assertThat(applied.set().getVolumeClaimTemplates())
                .extracting(
                        claim -> claim.getMetadata().getName(),
                        claim -> claim.getSpec().getStorageClassName(),
                        claim -> claim.getSpec()
                                .getResources()
                                .getRequests()
                                .get("storage")
                                .toString())
                .containsExactly(tuple("data", "ssd", "2Ti"), tuple("idb", "ssd", "50Gi"));
        assertThat(pod.getContainers())
                .allSatisfy(
                        container -> assertThat(container.getSecurityContext().getRunAsNonRoot())
                                .isTrue());

        Container reader = pod.getContainers().get(1);
        assertThat(reader.getArgs())
                .containsSequence("--read-only", "--instance", "past")
                .containsSequence("--port", "8081");
        assertThat(reader.getEnv())
                .extracting("name", "value")
                .contains(tuple("KXI_LOG_FORMAT", "text"), tuple("BROKERS", "kafka:9092"));
        assertThat(reader.getResources().getRequests()).isEqualTo(Map.of("cpu", new Quantity("500m")));

        PodTemplateSpec gateways =
                applied.all(Deployment.class).get(0).getSpec().getTemplate();
        assertThat(gateways.getSpec().getContainers().get(0).getArgs())
                .startsWith("gateway", "--dns", "ticks-us:8080", "--shards", "3");
        assertThat(gateways.getSpec().getContainers().get(0).getEnv())
                .extracting("name")
                .containsExactly("KXI_LOG_FORMAT", "VARVE_TOKENS", "VARVE_GATEWAY_TOKEN");
        assertThat(applied.all(Service.class))
                .extracting("metadata.name", "spec.clusterIP", "spec.selector")
                .containsExactly(
                        tuple(
                                "ticks-us",
                                "None",
                                applied.set().getTemplate().getMetadata().getLabels()),
                        tuple("ticks-us-gateway", null, gateways.getMetadata().getLabels()));
    }

    @Test
    void thePodsAssemblyMeansWhatTheFileDoes() {
        Map.of("VARVE_SHARD", "2", "BROKERS", "kafka:9092", "JAAS", "secret").forEach(shell::export);
        String shipped = Applied.strictly(k8s(SHARDED).out())
                .all(ConfigMap.class)
                .get(0)
                .getData()
                .get("assembly.yaml");
        Map<String, String> environment = Map.of("VARVE_SHARD", "2", "BROKERS", "kafka:9092", "JAAS", "secret");

        assertThat(shipped).contains("${JAAS}").doesNotContain("k8sPolicy", "secretKeyRef");
        assertThat(AssemblyReader.read(Path.of(shell.file("shipped.yaml", shipped)), null, environment)
                        .spec())
                .isEqualTo(AssemblyReader.read(folder.resolve("assembly.yaml"), null, environment)
                        .spec());
    }

    @Test
    void aPackagesTablesGoWithItsShard() throws IOException {
        Files.createDirectories(folder.resolve("tables"));
        shell.file("tables/quote.yaml", "name: quote\ntype: splayed\ncolumns: [{name: bid, type: float}]");
        Applied applied = Applied.strictly(
                k8s("sm: {env: [{name: KXI_AUTH_DISABLED, value: '1'}, {name: KXI_PORT, value: 5010}]}")
                        .out());

        shell.file(
                "assembly.yaml", applied.all(ConfigMap.class).get(0).getData().get("assembly.yaml"));
        Files.delete(folder.resolve("tables/quote.yaml"));
        assertThat(shell.run("check").output()).contains("quote");
        assertThat(applied.resources())
                .extracting(HasMetadata::getKind)
                .containsExactly("ServiceAccount", "ConfigMap", "Service", "StatefulSet");
        assertThat(applied.pod().getContainers().get(0).getEnv())
                .extracting("name")
                .contains("VARVE_ALLOWED_HOSTS")
                .doesNotContain("VARVE_TOKENS");
        assertThat(applied.pod().getContainers().get(0).getPorts())
                .extracting("containerPort")
                .containsExactly(5010, 6010);
    }

    @ParameterizedTest
    @CsvSource({
        "hard, kubernetes.io/hostname, ",
        "hard-az, topology.kubernetes.io/zone, ",
        "soft, , kubernetes.io/hostname",
        "soft-az, , topology.kubernetes.io/zone"
    })
    void aPresetKeepsTheShardsApart(String preset, String required, String preferred) {
        Applied applied = withPolicy("affinity: {podAntiAffinityPreset: " + preset + "}");
        PodAntiAffinity apart = applied.pod().getAffinity().getPodAntiAffinity();
        Function<String, Stream<PodAffinityTerm>> term = key -> Stream.ofNullable(key)
                .map(topology -> new PodAffinityTermBuilder()
                        .withTopologyKey(topology)
                        .withLabelSelector(applied.set().getSelector())
                        .build());

        assertThat(apart.getRequiredDuringSchedulingIgnoredDuringExecution())
                .isEqualTo(term.apply(required).toList());
        assertThat(apart.getPreferredDuringSchedulingIgnoredDuringExecution())
                .map(WeightedPodAffinityTerm::getPodAffinityTerm)
                .isEqualTo(term.apply(preferred).toList());
    }

    @Test
    void whatIsExplicitWinsAndWhatIsOffIsLeftOut() {
        assertThat(withPolicy(
                                "affinity: {podAntiAffinityPreset: hard, podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: rack, labelSelector: {}}]}}")
                        .pod()
                        .getAffinity()
                        .getPodAntiAffinity()
                        .getRequiredDuringSchedulingIgnoredDuringExecution())
                .extracting("topologyKey", "labelSelector")
                .containsExactly(tuple("rack", new LabelSelector()));

        Applied bare = withPolicy(
                "affinity: {podAntiAffinityPreset: none}, serviceAccount: own, serviceAccountConfigure: {create: false}, resources: {applyResources: false, limits: {cpu: 1}}");
        assertThat(bare.pod().getAffinity()).isNull();
        assertThat(bare.all(ServiceAccount.class)).isEmpty();
        assertThat(bare.pod().getServiceAccountName()).isEqualTo("own");
        assertThat(bare.pod().getContainers().get(0).getResources()).isNull();
    }

    @Test
    void mistakesAreNamedWithTheirLines() {
        assertThat(k8s(SHARDED.replace("tolerations:", "tolerationz:")
                                .replace("soft-az", "softaz")
                                .replace("8Gi", "8 GB")
                                .replace("runAsUser: 1000", "runAsUser: me"))
                        .complaint(2))
                .contains("assembly.yaml:29", "'8 GB' is not a quantity", "'soft-az'", "'tolerations'", "runAsUser");
        shell.export("BROKERS", "only-here:9092");
        assertThat(k8s(SHARDED.replace("name: BROKERS", "name: OTHER")).complaint(2))
                .contains("BROKERS; put it in the env of sm");
        assertThat(k8s(SHARDED.replace("{shard: \"${VARVE_SHARD}\"}", "{region: us}"))
                        .complaint(2))
                .contains("equal labels");
        assertThat(k8s(SHARDED.replace("enabled: true", "location: all.tgz")).complaint(2))
                .contains("would all write to s3://bucket/all.tgz");
        assertThat(k8s(SHARDED, "--storage", "idbb=1Gi").complaint(2)).contains("'idb'");
        assertThat(k8s(SHARDED, "--storage", "1GB").complaint(2)).contains("500Gi");
    }

    @Test
    void whatAClusterWouldRefuseIsAnError() {
        assertThat(k8s(SHARDED.replace("limits: {memory: 16Gi}", "limits: {memory: 8G, cpu: 2000m}")
                                .replace("operator: Exists,", "operator: Exists, value: fast,"))
                        .complaint(2))
                .contains("requests.memory: is more than its limit", "when the operator is Exists")
                .doesNotContain("cpu");
    }

    @Test
    void whatWouldNotWorkOrStaySecretIsPointedOut() {
        shell.export("MINE", "hunter2");
        Shell.Outcome printed = k8s(SHARDED.replace("index: \"${VARVE_SHARD}\"", "index: 0")
                .replace("name: SWITCH, value: on", "name: AWS_SECRET_ACCESS_KEY, value: '${MINE}'")
                .replace("name: KXI_SM_EOI_THREADS, value: 2", "name: VARVE_TOKENS_FILE, value: /etc/tokens"));

        assertThat(printed.err())
                .contains(
                        "only share 0 of 3",
                        "AWS_SECRET_ACCESS_KEY is printed in the clear",
                        "nothing is mounted for VARVE_TOKENS_FILE")
                .doesNotContain("hunter2", "JAAS");
        assertThat(k8s(SHARDED.replace("name: SWITCH, value: on", "name: KXI_AUTH_DISABLED, value: 0"))
                        .out())
                .contains("ticks-us-tokens")
                .doesNotContain("VARVE_ALLOWED_HOSTS");
    }

    @Test
    void aVariableMayStandForThePodsNumber() {
        shell.export("VARVE_SHARD", "7");
        String printed = k8s(SHARDED.replace("name: SWITCH, value: on", "name: POD, value: '${VARVE_SHARD}'")
                        .replace("index: \"${VARVE_SHARD}\"", "index: \"${POD}\""))
                .out();

        assertThat(printed).contains("$(VARVE_SHARD)", "replicas: 3");
    }

    @Test
    void theModelRefusesWhatKubernetesWould() {
        String good = k8s("name: ticks\n" + TABLES).out();

        assertThatThrownBy(() -> Applied.strictly(good.replace("fsGroup:", "fsGrop:")))
                .hasMessageContaining("fsGrop");
        assertThatThrownBy(() -> Applied.strictly(good.replace("\"8080\"", "8080")))
                .isInstanceOf(AssertionError.class);
    }

    private Applied withPolicy(String keys) {
        return Applied.strictly(k8s("name: ticks\nelements: {sm: {k8sPolicy: {" + keys + "}}}\n" + TABLES)
                .out());
    }

    private Shell.Outcome k8s(String assembly, String... flags) {
        shell.file("assembly.yaml", assembly);
        return shell.run(Shell.with(flags, "k8s"));
    }
}
