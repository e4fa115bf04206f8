package dev.varve.assembly;

import dev.varve.fault.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The shape of a part of Kubernetes' own schema that an assembly passes on. An assembly's scalars are all text, so this
 * is also what says which of them are numbers and switches.
 */
@FunctionalInterface
interface Form {
    Form TEXT = value -> value.text().orElse("");
    Form FLAG = value -> value.flag().orElse(false);
    Form WHOLE = value ->
            value.as(text -> Quantities.whole(text, 0, Integer.MAX_VALUE)).orElse(0L);
    Form QUANTITY = matching(Deployment.QUANTITY, "a quantity, such as 500m, 2 or 8Gi");
    Form TEXTS = TEXT.list();

    Form REQUIREMENTS = of("key", TEXT, "operator", oneOf("In NotIn Exists DoesNotExist Gt Lt"), "values", TEXTS)
            .list();
    Form NODE_TERM = of("matchExpressions", REQUIREMENTS, "matchFields", REQUIREMENTS);
    Form SELECTOR = of("matchLabels", TEXT.byName(), "matchExpressions", REQUIREMENTS);
    Form POD_TERM = of(
            "labelSelector",
            SELECTOR,
            "namespaceSelector",
            SELECTOR,
            "namespaces",
            TEXTS,
            "topologyKey",
            TEXT,
            "matchLabelKeys",
            TEXTS,
            "mismatchLabelKeys",
            TEXTS);
    Form POD_AFFINITY = of(
            "requiredDuringSchedulingIgnoredDuringExecution", POD_TERM.list(),
            "preferredDuringSchedulingIgnoredDuringExecution",
                    of("weight", WHOLE, "podAffinityTerm", POD_TERM).list());
    Form AFFINITY = of(
            "podAntiAffinityPreset",
            oneOf("none soft hard soft-az hard-az"),
            "podAffinity",
            POD_AFFINITY,
            "podAntiAffinity",
            POD_AFFINITY,
            "nodeAffinity",
            of(
                    "requiredDuringSchedulingIgnoredDuringExecution", of("nodeSelectorTerms", NODE_TERM.list()),
                    "preferredDuringSchedulingIgnoredDuringExecution",
                            of("weight", WHOLE, "preference", NODE_TERM).list()));
    Form TOLERATION = of(
            "key",
            TEXT,
            "operator",
            oneOf("Exists Equal"),
            "value",
            TEXT,
            "effect",
            oneOf("NoSchedule PreferNoSchedule NoExecute"),
            "tolerationSeconds",
            WHOLE);

    Form PROFILE = of("type", oneOf("RuntimeDefault Localhost Unconfined"), "localhostProfile", TEXT);
    Form SE_LINUX = of("user", TEXT, "role", TEXT, "type", TEXT, "level", TEXT);
    Form POD_SECURITY = of(
            "runAsUser",
            WHOLE,
            "runAsGroup",
            WHOLE,
            "runAsNonRoot",
            FLAG,
            "fsGroup",
            WHOLE,
            "fsGroupChangePolicy",
            oneOf("Always OnRootMismatch"),
            "supplementalGroups",
            WHOLE.list(),
            "supplementalGroupsPolicy",
            TEXT,
            "sysctls",
            of("name", TEXT, "value", TEXT).list(),
            "seccompProfile",
            PROFILE,
            "appArmorProfile",
            PROFILE,
            "seLinuxOptions",
            SE_LINUX,
            "seLinuxChangePolicy",
            TEXT);
    Form SECURITY = of(
            "runAsUser",
            WHOLE,
            "runAsGroup",
            WHOLE,
            "runAsNonRoot",
            FLAG,
            "privileged",
            FLAG,
            "allowPrivilegeEscalation",
            FLAG,
            "readOnlyRootFilesystem",
            FLAG,
            "capabilities",
            of("add", TEXTS, "drop", TEXTS),
            "procMount",
            TEXT,
            "seccompProfile",
            PROFILE,
            "appArmorProfile",
            PROFILE,
            "seLinuxOptions",
            SE_LINUX);

    Form KEY_REFERENCE = of("name", TEXT, "key", TEXT, "optional", FLAG);
    Form VARIABLE = of(
            "name", matching("[-._a-zA-Z][-._a-zA-Z0-9]*", "a variable's name"),
            "value", TEXT,
            "valueFrom",
                    of(
                            "secretKeyRef",
                            KEY_REFERENCE,
                            "configMapKeyRef",
                            KEY_REFERENCE,
                            "fieldRef",
                            of("apiVersion", TEXT, "fieldPath", TEXT),
                            "resourceFieldRef",
                            of("containerName", TEXT, "resource", TEXT, "divisor", QUANTITY)));

    Form POLICY = of(
            "serviceAccount", matching("[a-z0-9]([-.a-z0-9]{0,251}[a-z0-9])?", "a name for Kubernetes, in lower case"),
            "serviceAccountConfigure", of("create", FLAG, "automountServiceAccountToken", FLAG),
            "resources",
                    of(
                            "applyResources",
                            FLAG,
                            "requests",
                            QUANTITY.byName(),
                            "limits",
                            QUANTITY.byName(),
                            "tmpDirSize",
                            QUANTITY),
            "nodeSelector", TEXT.byName(),
            "affinity", AFFINITY,
            "tolerations", TOLERATION.list(),
            "terminationGracePeriodSeconds", WHOLE,
            "podSecurityContext", POD_SECURITY,
            "securityContext", SECURITY);

    /** Maps, lists, texts, longs and booleans. What does not fit is recorded as an error. */
    Object read(Value value);

    default Form list() {
        return value -> value.items().stream().map(this::read).toList();
    }

    /** A mapping whose keys are the user's own. */
    default Form byName() {
        return value -> {
            Map<String, Object> members = new LinkedHashMap<>();
            value.named().forEach(member -> members.put(member.name(), read(member.value())));
            return members;
        };
    }

    /**
     * Keys and their forms in turn. An unknown key is an error, since leaving out a part of a policy could loosen it.
     */
    private static Form of(Object... fields) {
        Map<String, Form> forms = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            forms.put((String) fields[i], (Form) fields[i + 1]);
        }
        return value -> {
            Map<String, Object> members = new LinkedHashMap<>();
            for (Value.Named member : value.named()) {
                Form form = forms.get(member.name());
                if (form == null) {
                    member.value().error("unknown key; " + Spelling.hint(member.name(), forms.keySet()));
                } else if (member.value().present()
                        || (member.name().endsWith("Selector") && member.value().isMapping())) {
                    // To Kubernetes an empty selector matches everything, and an absent one nothing.
                    members.put(member.name(), form.read(member.value()));
                }
            }
            return members;
        };
    }

    private static Form oneOf(String words) {
        return value ->
                value.oneOf(List.of(words.split(" ", -1)), "one of its choices").orElse("");
    }

    private static Form matching(String pattern, String what) {
        return value -> value.as(text -> {
                    if (!text.matches(pattern)) {
                        throw new Refusal("is not " + what);
                    }
                    return text;
                })
                .orElse("");
    }
}
