package dev.varve.bus.kafka;

import static java.util.stream.Collectors.joining;

import dev.varve.fault.Fault;
import dev.varve.spec.BusSpec;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;

/** The user's properties for Kafka's clients, among Varve's defaults and those that exactly-once depends on. */
final class ClientSettings {
    private static final Map<String, String> FIXED = Map.of(
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none",
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    private static final Pattern SECRET = Pattern.compile("(?i).*(password|secret|jaas|token|\\.key).*");
    private static final int SHORTEST_SECRET = 4;
    private static final Set<String> JAAS_KEYS = Set.of("username", "password", "required");

    private final Map<String, Object> all = new HashMap<>();
    private final BusSpec bus;

    ClientSettings(BusSpec bus, String database) {
        this.bus = bus;
        bus.properties().forEach((key, value) -> {
            if (FIXED.containsKey(key) && !value.equals(FIXED.get(key))) {
                throw new Fault(
                        Fault.Kind.ASSEMBLY,
                        "the bus's property " + key + " is always " + FIXED.get(key)
                                + ", so that no row is lost or doubled");
            }
        });
        all.put(ConsumerConfig.GROUP_ID_CONFIG, "varve-" + database);
        all.putAll(KafkaBus.USUAL_SETTINGS);
        all.putAll(bus.properties());
        all.putAll(FIXED);
        all.put(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, String.join(",", bus.nodes()));
    }

    Map<String, Object> all() {
        return all;
    }

    /** A failure in words. Kafka's own may quote a setting that it cannot parse. */
    String describe(Throwable failure) {
        String text = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(5)
                .map(cause -> Objects.requireNonNullElse(
                        cause.getMessage(), cause.getClass().getSimpleName()))
                .distinct()
                .collect(joining(": "));
        for (Map.Entry<String, String> property : bus.properties().entrySet()) {
            if (SECRET.matcher(property.getKey()).matches()) {
                for (String word : (property.getValue() + " "
                                + property.getValue().replaceAll("\\W", " "))
                        .split("[\\s\"';=]+", -1)) {
                    text = word.length() < SHORTEST_SECRET || JAAS_KEYS.contains(word)
                            ? text
                            : text.replace(word, "***");
                }
            }
        }
        return "Kafka at " + String.join(", ", bus.nodes()) + ": " + text;
    }
}
