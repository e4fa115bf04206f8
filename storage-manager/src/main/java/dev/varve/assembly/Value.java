package dev.varve.assembly;

import dev.varve.fault.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * A position in an assembly, whether or not anything is written there. An accessor that finds the wrong thing records
 * an error and answers as if it had found nothing, so readers carry on with their defaults and every error is found in
 * one pass.
 *
 * <p>Messages quote a value as it was written, before variables are filled in and without a URI's credentials.
 */
final class Value {
    private static final int LONGEST_QUOTE = 80;
    private static final Pattern USER_INFO = Pattern.compile("(?s)(:/+|//).*@");
    private static final Pattern URI_QUERY = Pattern.compile("(?s)(:/.*?\\?).*");

    /** An entry of a mapping whose keys are the user's own names. */
    record Named(String name, Value value) {}

    private final Findings findings;
    private final UnaryOperator<String> expansion;
    private final String path;
    private final Place place;
    private final Node node;

    private Value(Findings findings, UnaryOperator<String> expansion, String path, Place place, Node node) {
        this.findings = findings;
        this.expansion = expansion;
        this.path = path;
        this.place = place;
        this.node = node;
    }

    /** @param expansion applied to each text that is read */
    static Value root(Node document, UnaryOperator<String> expansion, Findings findings) {
        return new Value(findings, expansion, "", document.place(), document);
    }

    /** The value of an environment variable. */
    static Value variable(String name, Map<String, String> environment, Findings findings) {
        Node reference = new Node.Scalar(Place.NOWHERE, "${" + name + "}");
        return new Value(findings, text -> environment.getOrDefault(name, ""), "", Place.NOWHERE, reference);
    }

    /** An empty text, list or mapping counts as absent. */
    boolean present() {
        if (node instanceof Node.Scalar scalar) {
            try {
                return !expansion.apply(scalar.text()).isEmpty();
            } catch (Refusal reportedWhenRead) {
                return true;
            }
        }
        return node instanceof Node.Sequence sequence
                ? !sequence.items().isEmpty()
                : !((Node.Mapping) node).entries().isEmpty();
    }

    Value required(String remedy) {
        if (!present()) {
            error("missing; " + remedy);
        }
        return this;
    }

    /** The text as {@code parser} reads it. The parser throws {@link Refusal} for a text that it cannot. */
    <T> Optional<T> as(Function<String, T> parser) {
        if (!present()) {
            return Optional.empty();
        }
        if (!(node instanceof Node.Scalar scalar)) {
            error("expected one value, not " + shape() + "; quote text that holds brackets or ': '");
            return Optional.empty();
        }
        try {
            return Optional.of(parser.apply(expansion.apply(scalar.text())));
        } catch (Refusal refusal) {
            error(quoted() + " " + refusal.getMessage());
            return Optional.empty();
        }
    }

    Optional<String> text() {
        return as(text -> text);
    }

    /** The text exactly as written, or the empty text. For prose, which is never an error. */
    String verbatim() {
        return node instanceof Node.Scalar scalar ? scalar.text() : "";
    }

    /** One of some names, which are {@code what}: "a column of this table". */
    Optional<String> oneOf(Collection<String> names, String what) {
        return as(text -> {
            if (names.contains(text)) {
                return text;
            }
            throw new Refusal("is not " + what + "; "
                    + (text.contains(",") ? "write a list in brackets, as in [a, b]" : Spelling.hint(text, names)));
        });
    }

    /** The constant of this name, in any case. */
    <E extends Enum<E>> Optional<E> choice(Class<E> type, String what) {
        List<String> names =
                Arrays.stream(type.getEnumConstants()).map(Value::word).toList();
        return as(text -> {
            int index = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new Refusal("is not " + what + "; " + Spelling.hint(text, names));
            }
            return type.getEnumConstants()[index];
        });
    }

    /** Whether the text is this word, in any case. */
    boolean is(String word) {
        return node instanceof Node.Scalar
                && text().filter(text -> text.strip().equalsIgnoreCase(word)).isPresent();
    }

    Optional<Boolean> flag() {
        return as(text -> switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new Refusal("is not a switch; write true or false");
        });
    }

    Optional<Integer> integer(int min, int max) {
        return as(text -> (int) Quantities.whole(text, min, max));
    }

    /** The items of a list. A lone scalar is a list of one. */
    List<Value> items() {
        if (!present()) {
            return List.of();
        }
        if (node instanceof Node.Mapping) {
            error("expected a list, not a mapping; start each item with '- '");
            return List.of();
        }
        if (!(node instanceof Node.Sequence sequence)) {
            return List.of(this);
        }
        List<Value> items = new ArrayList<>();
        for (Node item : sequence.items()) {
            String name = item instanceof Node.Mapping mapping ? mapping.text("name") : "";
            String label = name.isEmpty() ? String.valueOf(items.size()) : shorten(name);
            String itemPath = item instanceof Node.Scalar ? path : path + "[" + label + "]";
            items.add(new Value(findings, expansion, itemPath, item.place(), item));
        }
        return items;
    }

    /** The entries of a mapping whose keys are names. */
    List<Named> named() {
        List<Named> named = new ArrayList<>();
        if (expectMapping()) {
            for (String key : keys()) {
                Value value = child(key);
                Value name = new Value(findings, expansion, path, value.place, new Node.Scalar(value.place, key));
                name.required("give this entry a name").text().ifPresent(text -> named.add(new Named(text, value)));
            }
        }
        return named;
    }

    /** The same, without those that have nothing under their name. */
    List<Named> namedAndPresent() {
        return named().stream().filter(entry -> entry.value().present()).toList();
    }

    /** A mapping with these keys. Others are reported. */
    Section section(Keys known) {
        if (!expectMapping()) {
            // What is missing inside would only repeat the error.
            return new Section(new Value(new Findings(), expansion, path, place, node), known);
        }
        for (String key : keys()) {
            if (known.idle().contains(key)) {
                if (child(key).present()) {
                    findings.idle(known.label(key));
                }
            } else if (!known.used().contains(key) && !key.startsWith("x-")) {
                child(key).warn("unknown key, ignored; " + known.hint(key, keys()));
            }
        }
        return new Section(this, known);
    }

    /** As maps, lists and texts, exactly as written. */
    Object unexpanded() {
        return node.plain();
    }

    boolean isMapping() {
        return node instanceof Node.Mapping;
    }

    boolean isList() {
        return node instanceof Node.Sequence;
    }

    /** Whether a mapping has this key, even with nothing after it. */
    boolean has(String key) {
        return keys().contains(key);
    }

    Value child(String key) {
        Node.Entry entry =
                node instanceof Node.Mapping mapping ? mapping.entries().get(key) : null;
        String childPath = (path.isEmpty() ? "" : path + ".") + shorten(key);
        return entry == null
                ? new Value(findings, expansion, childPath, place, new Node.Scalar(place, ""))
                : new Value(findings, expansion, childPath, entry.place(), entry.value());
    }

    void error(String message) {
        findings.error(place, about(message));
    }

    void warn(String message) {
        findings.warn(place, about(message));
    }

    /** The value as a message may show it. */
    String quoted() {
        return quote(verbatim());
    }

    static String quote(String text) {
        return "'" + shorten(text) + "'";
    }

    /** A constant as an assembly spells it. */
    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static String shorten(String text) {
        String safe = text.contains("@") ? USER_INFO.matcher(text).replaceFirst("$1***@") : text;
        safe = URI_QUERY.matcher(safe).replaceFirst("$1***").replace("\n", "\\n");
        return safe.codePointCount(0, safe.length()) <= LONGEST_QUOTE
                ? safe
                : safe.substring(0, safe.offsetByCodePoints(0, LONGEST_QUOTE)) + "...";
    }

    private String about(String message) {
        return path.isEmpty() ? message : path + ": " + message;
    }

    private Collection<String> keys() {
        return node instanceof Node.Mapping mapping ? mapping.entries().keySet() : List.of();
    }

    private boolean expectMapping() {
        if (node instanceof Node.Mapping || !present()) {
            return true;
        }
        error("expected a mapping, not " + shape() + "; write 'key: value' pairs, with a space after each colon");
        return false;
    }

    private String shape() {
        return node instanceof Node.Scalar ? "one value" : isList() ? "a list" : "a mapping";
    }
}
