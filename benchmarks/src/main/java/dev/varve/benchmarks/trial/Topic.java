package dev.varve.benchmarks.trial;

import dev.varve.bus.kafka.KafkaBus;
import dev.varve.servers.KafkaServer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A Kafka topic of one partition that holds some messages. */
record Topic(KafkaServer broker, String name, int messages) {
    static Topic filled(KafkaServer broker, String name, List<byte[]> messages)
            throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.address()))) {
            admin.createTopics(List.of(new NewTopic(name, 1, (short) 1))).all().get();
        }
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                broker.address(),
                "batch.size",
                256 << 10,
                "max.in.flight.requests.per.connection",
                1);
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (Future<RecordMetadata> sent : messages.stream()
                    .map(message -> producer.send(new ProducerRecord<>(name, message)))
                    .toList()) {
                sent.get();
            }
        }
        return new Topic(broker, name, messages.size());
    }

    /** The lines of an assembly that consumes it. */
    String bus() {
        return "bus: {stream: {protocol: kafka, topic: %s, nodes: ['%s']}}".formatted(name, broker.address());
    }

    /** Reads every message, with the settings that Varve's consumer has, and does nothing with it. */
    void discard() {
        Map<String, Object> settings = new HashMap<>(KafkaBus.USUAL_SETTINGS);
        settings.putAll(Map.of("bootstrap.servers", broker.address(), "isolation.level", "read_committed"));
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(List.of(new TopicPartition(name, 0)));
            consumer.seekToBeginning(consumer.assignment());
            for (int read = 0; read < messages; ) {
                read += consumer.poll(Duration.ofSeconds(1)).count();
            }
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
