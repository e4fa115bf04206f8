package dev.varve.daemon.service;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.request.GetData;
import dev.varve.value.JavaValues;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which databases a request means: KX's {@code labels} and {@code scope}.
 *
 * @param labels for each that is named, a value or a list of them
 * @param rest the request's other arguments
 */
public record Routing(Map<String, Object> labels, Map<?, ?> scope, Map<?, ?> rest) {
    private static final List<String> SCOPE = List.of("assembly", "tier", "dap");

    /** {@code labelKeys} are the labels that may also stand among the arguments themselves. */
    public static Routing of(Map<?, ?> arguments, Collection<String> labelKeys) {
        Map<?, ?> rest = new LinkedHashMap<>(arguments);
        Map<String, Object> labels = new LinkedHashMap<>();
        Members.dictionary("labels", rest.remove("labels"))
                .forEach((name, wanted) ->
                        labels.put(String.valueOf(name), Objects.requireNonNullElse(wanted, List.of())));
        for (String name : labelKeys) {
            Object wanted = GetData.isKey(name) ? null : rest.remove(name);
            if (wanted != null && labels.put(name, wanted) != null) {
                throw Fault.request("the label " + Visible.excerpt(name) + " is given twice");
            }
        }
        Map<?, ?> scope = Members.dictionary("scope", rest.remove("scope"));
        scope.forEach((key, value) -> {
            if (!SCOPE.contains(String.valueOf(key))) {
                throw Fault.request("scope has no key " + Visible.excerpt(String.valueOf(key)) + "; "
                        + Spelling.hint(String.valueOf(key), SCOPE));
            }
        });
        return new Routing(labels, scope, rest);
    }

    /** The one mount to read. */
    public Optional<String> tier() {
        return Optional.ofNullable(scope.get("tier")).map(String::valueOf);
    }

    public boolean namesAnInstance() {
        return scope.get("dap") != null;
    }

    /** Why a daemon is not meant, if it is not. */
    public Optional<String> mismatch(String assembly, Map<String, String> own, String instance) {
        return Stream.concat(
                        labels.entrySet().stream()
                                .map(label ->
                                        mismatch("label " + label.getKey(), own.get(label.getKey()), label.getValue())),
                        Stream.of(
                                mismatch("assembly", assembly, scope.get("assembly")),
                                mismatch("dap", instance.isEmpty() ? null : instance, scope.get("dap"))))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** Each value that is asked of a label, as text, since an assembly's {@code shard: 1} is that. */
    public static List<String> values(Object wanted) {
        return (wanted instanceof List<?> any ? any : List.of(wanted))
                .stream().map(String::valueOf).toList();
    }

    private static Optional<String> mismatch(String what, @Nullable String own, @Nullable Object wanted) {
        return wanted == null || (own != null && values(wanted).contains(own))
                ? Optional.empty()
                : Optional.of(Visible.escape(what) + " is " + (own == null ? "not set" : Visible.excerpt(own))
                        + ", and the request asks for " + JavaValues.describe(wanted));
    }
}
