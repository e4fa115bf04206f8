package dev.varve.assembly;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills in {@code ${NAME}} and {@code ${NAME:-default}}. This happens after parsing, and only to values that are used,
 * so a variable cannot change the file's structure and a section for another service needs none of its own set.
 */
final class Variables {
    private static final String BODY = "(\\w+)(?::-([^{}\\n\uE000\uE001]*))?";
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\$?)\\{" + BODY + "}");
    private static final Pattern BRACED = Pattern.compile("\\$\\{(" + BODY + ")}");
    private static final Pattern MASKED = Pattern.compile("\\$\uE000(" + BODY + ")\uE001");

    private Variables() {}

    /** Hides the braces of references from the parser, which would take them for a mapping in {@code [${A}, b]}. */
    static String mask(String yaml) {
        return BRACED.matcher(yaml).replaceAll("\\$\uE000$1\uE001");
    }

    static String unmask(String scalar) {
        return MASKED.matcher(scalar).replaceAll("\\${$1}");
    }

    /**
     * An empty variable counts as unset, so that {@code ${DATA}/hdb} never means {@code /hdb} by accident.
     *
     * @throws Refusal if a variable is unset and has no default, or if the text is part of a Helm template
     */
    static String expand(String text, Map<String, String> environment) {
        return expand(text, environment, "set it");
    }

    static String expand(String text, Map<String, String> environment, String remedy) {
        if (SyntaxAdvice.isTemplate(text)) {
            throw new Refusal("is part of " + SyntaxAdvice.RENDER_TEMPLATE);
        }
        return REFERENCE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(value(found, environment, remedy)));
    }

    private static String value(MatchResult reference, Map<String, String> environment, String remedy) {
        if (!reference.group(1).isEmpty()) {
            return reference.group().substring(1);
        }
        String name = reference.group(2);
        String value = environment.getOrDefault(name, "");
        if (value.isEmpty() && reference.group(3) == null) {
            throw new Refusal(
                    "needs the environment variable " + name + "; " + remedy + ", or write ${" + name + ":-default}");
        }
        return value.isEmpty() ? reference.group(3) : value;
    }
}
