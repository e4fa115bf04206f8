package dev.varve.integration;

import static dev.varve.integration.Served.soon;

import dev.varve.servers.KafkaServer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A real Kafka, with clients for its topics. */
record Topics(KafkaServer server, Admin admin, KafkaProducer<byte[], byte[]> producer) implements AutoCloseable {

    static Topics start() throws Exception {
        KafkaServer server = new KafkaServer();
        return new Topics(
                server, Admin.create(Map.of("bootstrap.servers", server.address())), producer(server, Map.of()));
    }

    static KafkaProducer<byte[], byte[]> producer(KafkaServer server, Map<String, Object> settings) {
        Map<String, Object> all = new HashMap<>(settings);
        all.put("bootstrap.servers", server.address());
        return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
    }

    void create(String topic, int partitions) throws Exception {
        admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                .all()
                .get();
        soon().ignoreExceptions()
                .until(() -> admin.listOffsets(Map.of(new TopicPartition(topic, partitions - 1), OffsetSpec.latest()))
                                .all()
                                .get()
                                .size()
                        == 1);
    }

    void send(ProducerRecord<byte[], byte[]> record) throws Exception {
        producer.send(record).get();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        admin.close(Duration.ZERO);
        server.close();
    }
}
