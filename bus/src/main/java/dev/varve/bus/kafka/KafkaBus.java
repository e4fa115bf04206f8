package dev.varve.bus.kafka;

import dev.varve.bus.Connection;
import dev.varve.bus.Delivery;
import dev.varve.ingest.Sequencer;
import dev.varve.spec.AssemblySpec;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.KafkaException;

/** Opens connections to an assembly's Kafka topics. */
public final class KafkaBus implements Connection.Opener {
    private static final int SIZED_BY_THE_SYSTEM = -1;

    /** The consumer's settings, unless the bus's properties say otherwise. */
    public static final Map<String, Object> USUAL_SETTINGS = Map.of(
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            Delivery.USUAL_LETTERS,
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            Delivery.USUAL_BYTES,
            // Each fetch is one sync, so a single partition must be able to fill it.
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            Delivery.USUAL_BYTES,
            ConsumerConfig.RECEIVE_BUFFER_CONFIG,
            SIZED_BY_THE_SYSTEM,
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
            false,
            ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG,
            false);

    private final AssemblySpec assembly;
    private final ClientSettings settings;

    public KafkaBus(AssemblySpec assembly) {
        this.assembly = assembly;
        this.settings = new ClientSettings(assembly.bus(), assembly.name());
    }

    @Override
    public Connection open(Map<String, Long> positions) throws IOException {
        try {
            return new KafkaConnection(assembly, settings, positions);
        } catch (KafkaException e) {
            throw new IOException(settings.describe(e));
        }
    }

    /** Those of a database's positions that are offsets of partitions. */
    public static Map<String, Long> offsets(Sequencer sequencer) {
        Map<String, Long> offsets = new HashMap<>(sequencer.positions(KafkaConnection.SOURCE));
        offsets.keySet().removeIf(source -> source.endsWith(KafkaConnection.EPOCH));
        return offsets;
    }
}
