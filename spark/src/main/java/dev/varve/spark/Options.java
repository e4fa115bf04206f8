package dev.varve.spark;

import dev.varve.assembly.AssemblyReader;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.spec.AssemblySpec;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * What a user has said.
 *
 * @param path of an assembly, or of an inventory
 * @param tiers the only ones to read, or none for all
 * @param variables those that come before the environment's. They may be secret.
 */
record Options(
        String path,
        String table,
        Nanos nanos,
        List<String> tiers,
        Optional<String> id,
        Optional<URI> daemon,
        Map<String, String> variables) {
    private static final String VARIABLE = "env.";
    private static final List<String> KEYS = List.of("path", "table", "nanos", "tiers", "id", "daemon");

    /** Spark's catalog adds these, and may put {@code option.} before the user's. */
    private static final List<String> CATALOG_KEYS =
            List.of("owner", "provider", "location", "comment", "external", "collation");

    /** What becomes of the types that count nanoseconds. */
    enum Nanos {
        /** Spark's own timestamps and intervals, rounded down to microseconds. */
        TRUNCATE,
        LONG
    }

    static Options of(Map<String, String> given) {
        Map<String, String> plain = new HashMap<>();
        given.forEach((key, value) -> plain.put(key.replaceFirst("^option\\.", ""), value));
        CaseInsensitiveStringMap options = new CaseInsensitiveStringMap(plain);
        Map<String, String> variables = new HashMap<>();
        options.asCaseSensitiveMap().forEach((key, value) -> {
            if (key.regionMatches(true, 0, VARIABLE, 0, VARIABLE.length())) {
                variables.put(key.substring(VARIABLE.length()), value);
            } else if (!KEYS.contains(key.toLowerCase(Locale.ROOT)) && !CATALOG_KEYS.contains(key)) {
                throw Fault.request(
                        "the source varve has no option " + Visible.excerpt(key) + "; " + Spelling.hint(key, KEYS));
            }
        });
        String nanos = options.getOrDefault("nanos", "truncate").toLowerCase(Locale.ROOT);
        if (!List.of("truncate", "long").contains(nanos)) {
            throw Fault.request("the option nanos is " + Visible.excerpt(nanos) + ", and must be truncate or long");
        }
        return new Options(
                required(options, "path", "the assembly file, or an inventory"),
                required(options, "table", "the table's name"),
                Nanos.valueOf(nanos.toUpperCase(Locale.ROOT)),
                Stream.of(options.getOrDefault("tiers", "").split(",", -1))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList(),
                Optional.ofNullable(options.get("id")),
                Optional.ofNullable(options.get("daemon")).map(Options::url),
                Map.copyOf(variables));
    }

    /** This process's, with some variables in front. */
    static Map<String, String> environment(Map<String, String> variables) {
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.putAll(variables);
        return environment;
    }

    boolean namesAnInventory() {
        return path.matches("(?is).*\\.(tgz|tar\\.gz)")
                || (path.contains("://") && !path.startsWith("file:") && !path.matches("(?is).*\\.ya?ml"));
    }

    /** Spark's catalog turns a path into a URI. */
    AssemblySpec assembly() {
        if (path.contains("://") && !path.startsWith("file:")) {
            throw Fault.request("an assembly must be a file on the driver's machine");
        }
        return AssemblyReader.read(Path.of(path.replaceFirst("^file:(//(?=/))?", "")), null, environment(variables))
                .spec();
    }

    @Override
    public String toString() {
        return table + " of " + path;
    }

    private static String required(CaseInsensitiveStringMap options, String key, String what) {
        String value = options.getOrDefault(key, "");
        if (value.isEmpty()) {
            throw Fault.request("the source varve needs the option " + key + ": " + what);
        }
        return value;
    }

    private static URI url(String text) {
        if (!text.matches("https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?/?")) {
            throw Fault.request(
                    "the option daemon must be a URL, such as http://host:8080, without credentials or a path");
        }
        return URI.create(text);
    }
}
