package dev.varve.assembly;

import dev.varve.fault.Spelling;
import dev.varve.spec.ProcessorSpec;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The keys of each kind of section.
 *
 * @param idle keys that KX defines and that have no effect here
 */
record Keys(String section, List<String> used, List<String> idle) {
    private static final String OTHER_SERVICES = " sp gw rc agg sg rt qe kxi-sp kxi-gw pipelines queryEnvironment";
    private static final String DEPLOYMENT = " image imageRepo imagePullSecrets args resources volumes"
            + " volumeMounts volumeClaims podSecurityContext license lic sidecar customFile qlog";
    private static final String INSTANCE = "description size source pctMemThreshold rtLogVolume allowPartialResults"
            + " enforceSchema mapPartitions allowedSbxApis disableDiscovery disableREST" + DEPLOYMENT;

    static final Keys TOP = of(
            "",
            "name description labels tables mounts bus elements sm dap daps da env k8sPolicy",
            "apiVersion kind uuid schemaRef sequencers dbSettings attach" + OTHER_SERVICES + DEPLOYMENT);
    static final Keys RESOURCE = of("", "apiVersion kind metadata spec", "status");
    static final Keys ELEMENTS = of("elements", "sm dap daps da", "sequencer sequencers" + OTHER_SERVICES);
    static final Keys TABLE = of(
            "table",
            "name type description prtnCol partCol primaryKeys sortColsDisk updTsCol blockSize isSharded oldName columns",
            "sortColsMem sortColsOrd shards partitions uuid");
    static final Keys COLUMN = of(
            "column",
            "name type description attrMem attrOrd attrDisk attrObj foreign oldName",
            "anymap backfill compound encrypt vectorIndex");
    static final Keys MOUNT =
            of("mount", "type partition baseURI uri", "description dependency volume pvcName sym par");
    static final Keys BUS =
            of("bus", "protocol topic topics nodes properties share acceptLoss", "description topicPrefix");
    static final Keys SHARE = of("share", "index count", "");
    static final Keys SM = of(
            "sm",
            "source tiers initialImport enforceSchema chunkSize sortLimitGB waitTm reloadTimeout journal expiryGrace"
                    + " streamBudget confirmDrop processors env k8sPolicy",
            "description eodPeachLevel idbUsed disableREST disableDiscovery pctMemThreshold size rtLogVolume eoi eod dbm"
                    + DEPLOYMENT);
    static final Keys JOURNAL = of("journal", "sync archive", "");
    static final Keys TIER = of("tier", "name mount store schedule retain compression inventory", "description");
    static final Keys SCHEDULE = of("schedule", "freq snap offset", "");
    static final Keys RETAIN = of("retain", "time sizePct size rows", "");
    static final Keys COMPRESSION = of("compression", "algorithm block level", "");
    static final Keys INVENTORY = of("inventory", "enabled location", "");
    static final Keys DAP = of("dap", "instances mountName mountList env k8sPolicy", INSTANCE);
    static final Keys DAP_INSTANCE = of("dap", "mountName mountList env k8sPolicy", INSTANCE);

    static final Keys DERIVED_COLUMN = of("column", "name type description", "");

    static Keys processor(String type) {
        return of(
                "processor",
                "type source description "
                        + switch (type) {
                            case ProcessorSpec.SNAP -> "symbol";
                            case ProcessorSpec.MRVS -> "symbol lookback";
                            case ProcessorSpec.OHLC -> "symbol price volume";
                            default -> "columns primaryKeys properties";
                        },
                "");
    }

    private static Keys of(String section, String used, String idle) {
        return new Keys(section, words(used), words(idle));
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
    }

    String label(String key) {
        return section.isEmpty() ? key : section + "." + key;
    }

    /** The nearest known key, by preference one that is not there already, or else the keys that have an effect. */
    String hint(String unknown, Collection<String> present) {
        List<String> absent = Stream.concat(used.stream(), idle.stream())
                .filter(key -> !present.contains(key))
                .toList();
        return Spelling.hint(unknown, Spelling.nearest(unknown, absent).isPresent() ? absent : used);
    }
}
