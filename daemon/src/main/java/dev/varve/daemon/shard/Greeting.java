package dev.varve.daemon.shard;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.daemon.custom.ApiSpec;
import dev.varve.spec.BusSpec;
import dev.varve.spec.TableSpec;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.UUID;

/**
 * What a daemon says of itself at each heartbeat.
 *
 * @param database the id that it shares with its readers and its replicas
 * @param instance the read-only one that it is, or empty
 * @param follows whether it is a replica of another daemon
 * @param topics those of Kafka's that it takes {@code share} of
 * @param tables as an assembly has them
 * @param holdings by table and date
 * @param offsets how far it has stored each of Kafka's partitions; empty if it is read-only
 */
public record Greeting(
        int protocol,
        UUID database,
        String assembly,
        Map<String, String> labels,
        String instance,
        boolean follows,
        List<String> topics,
        BusSpec.Share share,
        List<Served> mounts,
        List<ApiSpec> apis,
        Map<String, Object> tables,
        Map<String, NavigableMap<Integer, Held>> holdings,
        Map<String, Long> offsets) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A mount's purview, with instants as {@link Instant#toString} gives them. */
    public record Served(String mount, String minTS, String maxTS) {}

    public byte[] encode() throws IOException {
        return JSON.writeValueAsBytes(this);
    }

    public static Greeting decode(byte[] bytes) throws IOException {
        try {
            JsonNode json = JSON.readTree(bytes);
            if (json.path("protocol").asInt() == Question.PROTOCOL) {
                return JSON.treeToValue(json, Greeting.class);
            }
        } catch (JacksonException notJson) {
            throw new IOException("it is not a daemon", notJson);
        }
        throw new IOException("it is not a daemon of this gateway's version");
    }

    /** All that a gateway needs to plan a query, and to describe the table. */
    public static Map<String, Object> describe(TableSpec table) {
        return Map.of(
                "type", table.partitioned() ? "partitioned" : "splayed",
                "description", table.description(),
                "prtnCol", Objects.requireNonNullElse(table.partitionColumn(), ""),
                "primaryKeys", table.primaryKeys(),
                "sortColsDisk", table.sortColumns(),
                "isSharded", table.sharded(),
                "columns",
                        table.columns().stream()
                                .map(column -> Map.of(
                                        "name", column.name(),
                                        "type", column.type().qName(),
                                        "foreign", Objects.toString(column.foreign(), "")))
                                .toList());
    }
}
