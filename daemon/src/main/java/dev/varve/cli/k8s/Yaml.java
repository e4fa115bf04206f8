package dev.varve.cli.k8s;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.representer.StandardRepresenter;

/** Writes YAML that means the same under version 1.1, which Kubernetes reads, and where {@code no} is not text. */
final class Yaml extends StandardRepresenter {
    private static final Pattern PLAIN = Pattern.compile("(?i)(?!(y|n|yes|no|on|off|true|false|null)$)[a-z/][\\w./-]*");
    private static final DumpSettings SETTINGS = DumpSettings.builder()
            .setDefaultFlowStyle(FlowStyle.BLOCK)
            .setSplitLines(false)
            .setDereferenceAliases(true)
            .build();

    private Yaml() {
        super(SETTINGS);
        representers.put(String.class, value -> representScalar(Tag.STR, (String) value, style((String) value)));
    }

    static String of(List<?> documents) {
        return new Dump(SETTINGS, new Yaml()).dumpAllToString(documents.iterator());
    }

    /** Keys and values in turn, which keep their order. Those whose value is null are left out. */
    static Map<String, Object> map(@Nullable Object... members) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < members.length; i += 2) {
            Object value = members[i + 1];
            if (value != null) {
                map.put(String.valueOf(members[i]), value);
            }
        }
        return map;
    }

    private static ScalarStyle style(String text) {
        if (PLAIN.matcher(text).matches()) {
            return ScalarStyle.PLAIN;
        }
        return text.endsWith("\n") ? ScalarStyle.LITERAL : ScalarStyle.DOUBLE_QUOTED;
    }
}
