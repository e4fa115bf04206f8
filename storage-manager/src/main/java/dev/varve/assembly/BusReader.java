package dev.varve.assembly;

import dev.varve.spec.BusSpec;
import dev.varve.spec.BusSpec.Protocol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks every bus, and picks the one that feeds the engine. */
final class BusReader {
    private static final String DEFAULT_NAME = "stream";
    /** Also as a Kafka listener or a q handle is written: {@code PLAINTEXT://host:9092}, {@code :host:5010}. */
    private static final Pattern NODE = Pattern.compile("(?:\\w+://|:)?([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");

    private static final int MAX_PORT = 65_535;
    private static final int MOST_SHARES = 10_000;

    private BusReader() {}

    static BusSpec read(Value buses, Value source, List<String> tables, Findings findings) {
        Map<String, BusSpec> declared = new LinkedHashMap<>();
        for (Value.Named bus : buses.namedAndPresent()) {
            declared.put(bus.name(), bus(bus.name(), bus.value().section(Keys.BUS), tables, findings));
        }
        if (declared.isEmpty()) {
            source.text()
                    .ifPresent(name -> findings.notice(
                            "The source " + source.quoted() + " is not a declared bus, so the built-in bus is used."));
            return new BusSpec(
                    source.text().orElse(DEFAULT_NAME),
                    Protocol.BUILTIN,
                    Map.of(),
                    List.of(),
                    Map.of(),
                    BusSpec.Share.ALL,
                    false);
        }
        if (declared.size() > 1) {
            source.required("there are several buses, so name the one that feeds the database");
        }
        return source.oneOf(declared.keySet(), "a bus")
                .map(declared::get)
                .orElse(declared.values().iterator().next());
    }

    private static BusSpec bus(String name, Section bus, List<String> tables, Findings findings) {
        Protocol protocol = protocol(bus.at("protocol"), findings);
        if (protocol == Protocol.KAFKA && !bus.at("topics").present()) {
            bus.at("topic").required("name the Kafka topic");
        }
        List<String> nodes = switch (protocol) {
            case BUILTIN -> List.of();
            case KAFKA, TP -> addresses(bus.at("nodes").required("list the servers, each as host:port"));
            case CUSTOM ->
                bus.at("nodes").items().stream()
                        .map(Value::text)
                        .flatMap(Optional::stream)
                        .toList();
        };
        Map<String, String> topics = new LinkedHashMap<>();
        bus.at("topic").items().forEach(topic -> topic.text().ifPresent(text -> topics.put(text, "")));
        for (Value.Named topic : bus.at("topics").named()) {
            topics.put(topic.name(), topic.value().oneOf(tables, "a table").orElse(""));
        }
        Map<String, String> properties = new LinkedHashMap<>();
        for (Value.Named property : bus.at("properties").named()) {
            properties.put(property.name(), property.value().text().orElse(""));
        }
        return new BusSpec(
                name,
                protocol,
                topics,
                nodes,
                properties,
                share(bus.at("share"), protocol),
                bus.at("acceptLoss").flag().orElse(false));
    }

    private static BusSpec.Share share(Value value, Protocol protocol) {
        if (!value.present()) {
            return BusSpec.Share.ALL;
        }
        if (protocol != Protocol.KAFKA) {
            value.error("only Kafka has partitions to share; remove it");
        }
        Section share = value.section(Keys.SHARE);
        int count = share.at("count")
                .required("say how many shards share the topic")
                .integer(1, MOST_SHARES)
                .orElse(MOST_SHARES);
        return new BusSpec.Share(
                share.at("index")
                        .required("say which of the shards this is, from 0")
                        .integer(0, count - 1)
                        .orElse(0),
                count);
    }

    private static Protocol protocol(Value protocol, Findings findings) {
        if (protocol.is("rt")) {
            findings.notice("KX's protocol rt is proprietary, so the built-in bus takes its place.");
            return Protocol.BUILTIN;
        }
        return protocol.required("write builtin, kafka, tp or custom")
                .choice(Protocol.class, "a protocol")
                .orElse(Protocol.BUILTIN);
    }

    private static List<String> addresses(Value nodes) {
        List<String> addresses = new ArrayList<>();
        for (Value item : nodes.items()) {
            for (String text : item.text().map(list -> List.of(list.split(","))).orElse(List.of())) {
                Matcher node = NODE.matcher(text.strip());
                if (node.matches() && Integer.parseInt(node.group(2)) <= MAX_PORT) {
                    addresses.add(node.group(1) + ":" + node.group(2));
                } else {
                    // Not quoted: a q handle can end in a password.
                    item.error("not an address; write host:port, without credentials");
                }
            }
        }
        return List.copyOf(addresses);
    }
}
