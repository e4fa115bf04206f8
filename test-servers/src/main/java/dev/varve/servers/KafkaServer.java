package dev.varve.servers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Apache Kafka, as broker and controller in one. It has a plain listener, and one with SASL over TLS. */
public final class KafkaServer implements AutoCloseable {
    public static final String USER = "varve";
    public static final String PASSWORD = "varve-test-password";

    private final Path folder = ServerProcess.newFolder();
    private final List<Integer> ports = freePorts(3);
    private final SelfSigned identity = SelfSigned.make("EC");
    private ServerProcess process;

    public KafkaServer() throws IOException, GeneralSecurityException {
        Files.writeString(folder.resolve("identity.pem"), identity.key() + identity.certificate());
        Files.writeString(folder.resolve("kafka.properties"), properties());
        run("kafka.tools.StorageTool format --cluster-id varve-test-cluster-idw --config kafka.properties")
                .awaitSuccess();
        process = start();
    }

    public String address() {
        return "127.0.0.1:" + ports.get(0);
    }

    public String secureAddress() {
        return "127.0.0.1:" + ports.get(1);
    }

    /** In PEM. */
    public String certificate() {
        return identity.certificate();
    }

    /** Kills it, and starts it again with the same ports and logs. */
    public void restart() throws IOException {
        process.kill();
        process = start();
    }

    @Override
    public void close() {
        process.close();
    }

    private String properties() {
        return String.format(Locale.ROOT, """
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_SSL://127.0.0.1:%2$d,CONTROLLER://127.0.0.1:%3$d
            advertised.listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_SSL://127.0.0.1:%2$d
            controller.quorum.voters=1@127.0.0.1:%3$d
            controller.listener.names=CONTROLLER
            listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
            log.dirs=logs
            auto.create.topics.enable=false
            offsets.topic.num.partitions=1
            offsets.topic.replication.factor=1
            transaction.state.log.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            broker.heartbeat.interval.ms=500
            broker.session.timeout.ms=4000
            log.cleaner.dedupe.buffer.size=2097152
            ssl.keystore.type=PEM
            ssl.keystore.location=identity.pem
            sasl.enabled.mechanisms=PLAIN
            listener.name.sasl_ssl.plain.sasl.jaas.config=\
            org.apache.kafka.common.security.plain.PlainLoginModule required user_%4$s="%5$s";
            """, ports.get(0), ports.get(1), ports.get(2), USER, PASSWORD);
    }

    private ServerProcess start() throws IOException {
        ServerProcess started = run("kafka.Kafka kafka.properties");
        started.awaitPort(ports.get(0));
        return started;
    }

    private ServerProcess run(String arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                ServerProcess.tool("java"),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Files.readString(ServerProcess.MODULE.resolve("target/kafka.classpath"))));
        command.addAll(List.of(arguments.split(" ")));
        return new ServerProcess(folder, Map.of(), command);
    }

    /** Each is held while the next is found, so that they differ. */
    private static List<Integer> freePorts(int count) throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            List<Integer> ports = count == 1 ? new ArrayList<>() : freePorts(count - 1);
            ports.add(socket.getLocalPort());
            return ports;
        }
    }
}
