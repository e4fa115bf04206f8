package dev.varve.assembly;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * YAML with its aliases and merge keys resolved. Scalars stay text, so that {@code 01:35:00} and a column named
 * {@code no} mean what their key says they mean. A null is the empty text.
 */
sealed interface Node {
    Place place();

    record Scalar(Place place, String text) implements Node {}

    record Sequence(Place place, List<Node> items) implements Node {}

    record Mapping(Place place, Map<String, Entry> entries) implements Node {
        /** The text under a key, or the empty text if there is none. */
        String text(String key) {
            Entry entry = entries.get(key);
            return entry != null && entry.value() instanceof Scalar scalar ? scalar.text() : "";
        }
    }

    /** A value in a mapping, and the place of its key. */
    record Entry(Place place, Node value) {}

    /** The inverse of {@link #of}. */
    default Object plain() {
        if (this instanceof Mapping mapping) {
            Map<String, Object> members = new LinkedHashMap<>();
            mapping.entries()
                    .forEach((key, entry) -> members.put(key, entry.value().plain()));
            return members;
        }
        return this instanceof Sequence sequence
                ? sequence.items().stream().map(Node::plain).toList()
                : ((Scalar) this).text();
    }

    /** The node for maps and lists made in code. Anything else is a scalar. */
    static Node of(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Entry> entries = new LinkedHashMap<>();
            map.forEach((key, child) -> entries.put(key.toString(), new Entry(Place.NOWHERE, of(child))));
            return new Mapping(Place.NOWHERE, entries);
        }
        if (value instanceof List<?> list) {
            return new Sequence(Place.NOWHERE, list.stream().map(Node::of).toList());
        }
        return new Scalar(Place.NOWHERE, value.toString());
    }
}
