package dev.varve.daemon.service;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.value.JavaValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a JSON object or a q dictionary. */
public final class Members {
    private Members() {}

    /** Names and values in turn, which keep their order. */
    public static Map<String, @Nullable Object> object(@Nullable Object... members) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < members.length; i += 2) {
            object.put(String.valueOf(members[i]), members[i + 1]);
        }
        return object;
    }

    /** An argument that must be one, or else absent. */
    public static Map<?, ?> dictionary(String name, @Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            return members;
        }
        if (value == null || value.equals(List.of())) {
            return Map.of();
        }
        throw Fault.request(name + " must have keys and values, and is " + JavaValues.describe(value));
    }

    public static void requireKeys(Map<?, ?> request, List<String> known) {
        request.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !known.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw Fault.request(
                            "this request has no key " + Visible.excerpt(key) + "; " + Spelling.hint(key, known));
                });
    }
}
