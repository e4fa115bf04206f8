package dev.varve.bus.kafka;

import dev.varve.assembly.AssemblySpec;
import dev.varve.bus.Connection;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.KafkaException;

/** Opens connections to an assembly's Kafka topics. */
public final class KafkaBus implements Connection.Opener {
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
}
