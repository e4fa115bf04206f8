package dev.varve.assembly;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Builds nodes from a file. It works from the parser's events rather than its tree, in order to bound nesting before
 * it costs stack, to bound what aliases expand to, and to report every repeated key.
 */
final class YamlFile {
    static final int MAX_DEPTH = 64;
    static final int MAX_NODES = 1_000_000;

    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    /** A node with an anchor, and the number of nodes that an alias of it stands for. */
    private record Anchored(Node node, long weight) {}

    private final SyntaxAdvice advice;
    private final Iterator<Event> events;
    private final Findings findings;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long nodes;

    private YamlFile(String text, SyntaxAdvice advice, Findings findings) {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(YamlText.MAX_BYTES)
                .setBufferSize(text.length() + 1)
                .build();
        this.events = new Parse(settings).parseString(Variables.mask(text)).iterator();
        this.advice = advice;
        this.findings = findings;
    }

    /**
     * The file's documents, but for empty ones.
     *
     * @throws InvalidAssembly if the file cannot be read or is not YAML
     */
    static List<Node> documents(Path file, Findings findings) {
        String text = YamlText.read(file);
        SyntaxAdvice advice = new SyntaxAdvice(file.toString(), text);
        try {
            return new YamlFile(text, advice, findings).documents();
        } catch (YamlEngineException e) {
            throw advice.on(e);
        } catch (IllegalArgumentException e) {
            // The scanner lets this through, with no position, for an escape that is no code point.
            throw advice.on(new Place(file.toString(), 0), "a \\U escape is not valid; put the text in single quotes");
        }
    }

    private List<Node> documents() {
        List<Node> documents = new ArrayList<>();
        while (events.hasNext()) {
            if (events.next() instanceof NodeEvent start) {
                Node document = node(start, 1);
                if (!(document instanceof Node.Scalar scalar && scalar.text().isEmpty())) {
                    documents.add(document);
                }
            }
        }
        return documents;
    }

    private Node node(NodeEvent start, int depth) {
        Place place = advice.place(start.getStartMark());
        if (start instanceof AliasEvent alias) {
            return alias(alias.getAlias().getValue(), place);
        }
        if (depth > MAX_DEPTH) {
            throw InvalidAssembly.at(place, "nested more than " + MAX_DEPTH + " deep; look for unclosed brackets");
        }
        long before = nodes;
        count(1, place);
        Node node;
        if (start instanceof ScalarEvent scalar) {
            boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
            node = new Node.Scalar(place, isNull ? "" : Variables.unmask(scalar.getValue()));
        } else {
            node = start.getEventId() == Event.ID.SequenceStart ? sequence(place, depth) : mapping(place, depth);
        }
        start.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(node, nodes - before)));
        return node;
    }

    /** The next node of the open collection, or null at its end. */
    private @Nullable Node child(int depth) {
        return events.next() instanceof NodeEvent start ? node(start, depth + 1) : null;
    }

    private Node alias(String name, Place place) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw InvalidAssembly.at(
                    place, "this alias has no complete anchor above it; define one, or quote text that starts with *");
        }
        count(anchored.weight(), place);
        return anchored.node();
    }

    private void count(long more, Place place) {
        nodes += more;
        if (nodes > MAX_NODES) {
            throw InvalidAssembly.at(
                    place, "more than " + MAX_NODES + " values, with aliases expanded; nest fewer aliases");
        }
    }

    private Node sequence(Place place, int depth) {
        List<Node> items = new ArrayList<>();
        for (Node item = child(depth); item != null; item = child(depth)) {
            items.add(item);
        }
        return new Node.Sequence(place, items);
    }

    private Node mapping(Place place, int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        List<Node> merged = new ArrayList<>();
        for (Node key = child(depth); key != null; key = child(depth)) {
            Node value = child(depth);
            if (!(key instanceof Node.Scalar name) || value == null) {
                throw advice.on(key.place(), "a key must be text; quote it if it holds brackets");
            }
            if (name.text().equals("<<")) {
                merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
                continue;
            }
            Node.Entry first = entries.putIfAbsent(name.text(), new Node.Entry(key.place(), value));
            if (first != null) {
                findings.error(
                        key.place(),
                        Value.quote(name.text()) + " is already a key on line "
                                + first.place().line() + "; keep one of the two");
            }
        }
        for (Node source : merged) {
            if (source instanceof Node.Mapping defaults) {
                defaults.entries().forEach(entries::putIfAbsent);
            } else {
                findings.error(place, "'<<' merges mappings only; give it the alias of one, as in <<: *defaults");
            }
        }
        return new Node.Mapping(place, entries);
    }
}
