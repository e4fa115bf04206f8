package dev.varve.cli.files;

import static java.util.stream.Collectors.joining;

import dev.varve.formats.infer.Sketch;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Writes an assembly for people to read and edit. */
public final class AssemblyText {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null|true|false)$)[A-Za-z_][A-Za-z0-9_]*");

    private AssemblyText() {}

    public static String of(String name, List<Sketch> tables) {
        StringBuilder text = new StringBuilder("name: " + scalar(name) + "\ntables:\n");
        for (Sketch table : tables) {
            String time = table.partitionColumn();
            text.append("  " + scalar(table.name()) + ":\n");
            text.append(
                    time == null
                            ? "    type: splayed\n"
                            : "    type: partitioned\n    prtnCol: " + scalar(time) + "\n");
            text.append(list("primaryKeys", table.keys())).append(list("sortColsDisk", table.sortColumns()));
            text.append("    columns:\n");
            for (Sketch.Field column : table.columns()) {
                String attribute = column.attribute().isEmpty() ? "" : ", attrDisk: " + column.attribute();
                text.append("      - {name: " + scalar(column.name()) + ", type: "
                        + column.type().qName() + attribute + "}\n");
            }
        }
        return text.toString();
    }

    private static String list(String key, List<String> names) {
        return names.isEmpty()
                ? ""
                : names.stream().map(AssemblyText::scalar).collect(joining(", ", "    " + key + ": [", "]\n"));
    }

    /** A name stays text, whatever YAML or the expansion of variables would make of it. */
    private static String scalar(String name) {
        if (PLAIN.matcher(name).matches()) {
            return name;
        }
        StringBuilder quoted = new StringBuilder("\"");
        name.replace("${", "$${").codePoints().forEach(c -> {
            boolean escaped = c == '"'
                    || c == '\\'
                    || Character.isISOControl(c)
                    || (c >= 0xFEFF && c <= 0xFFFF)
                    || c == 0x2028
                    || c == 0x2029;
            quoted.append(escaped ? "\\u" + HexFormat.of().toHexDigits((char) c) : Character.toString(c));
        });
        return quoted.append('"').toString();
    }
}
