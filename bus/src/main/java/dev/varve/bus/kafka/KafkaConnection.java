package dev.varve.bus.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.bus.Connection;
import dev.varve.bus.Delivery;
import dev.varve.bus.IngestStopped;
import dev.varve.bus.Letter;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.BusSpec;
import dev.varve.spec.TableSpec;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads this shard's partitions of some topics. It assigns them to itself, since no other consumer may take one over,
 * and seeks to the offsets that are stored with the rows. Those that it commits to its group are only for Kafka's tools
 * to show.
 *
 * <p>A position's source is {@code kafka/<topic>/<topic's id>/<partition>}, so a topic that was made again is told from
 * the old. The same with {@code /epoch} has the leader epoch there, by which Kafka tells if it has lost what was read.
 * {@code kafka-share/<topic's id>} has the share that was taken of it, as its count above its index, if that was not
 * all.
 */
final class KafkaConnection implements Connection {

    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** How often it looks for new partitions, and for topics that were made again. */
    private static final Duration SURVEY_EVERY = Duration.ofSeconds(1);

    private static final String TABLE_HEADER = "table";
    static final String SOURCE = "kafka/";
    static final String EPOCH = "/epoch";
    private static final int NO_EPOCH = -1;

    private final AssemblySpec assembly;
    private final ClientSettings settings;
    private final Admin admin;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, String> sources = new HashMap<>();

    /** The next offsets, as they will be stored after the last delivery. */
    private final Map<String, Long> positions;

    private final Map<TopicPartition, OffsetAndMetadata> unreported = new HashMap<>();
    private final Map<String, Long> unstoredShares = new HashMap<>();
    private long nextSurvey = System.nanoTime();
    private OptionalLong lag = OptionalLong.empty();

    KafkaConnection(AssemblySpec assembly, ClientSettings settings, Map<String, Long> stored) {
        this.assembly = assembly;
        this.settings = settings;
        this.positions = new HashMap<>(stored);
        this.admin = Admin.create(settings.all());
        try {
            consumer = new KafkaConsumer<>(settings.all(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        } catch (RuntimeException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** Causes are put into words and dropped, since they may quote secrets. */
    @Override
    public Delivery poll() throws IOException {
        try {
            ConsumerRecords<byte[], byte[]> records = sources.isEmpty() ? idle() : fetch();
            // After the fetch, so that nothing from a topic that has been made again is taken for the old one's.
            if (System.nanoTime() - nextSurvey >= 0) {
                survey();
            }
            return deliver(records);
        } catch (KafkaException e) {
            throw new IOException(settings.describe(e));
        } catch (ExecutionException e) {
            throw new IOException(settings.describe(Objects.requireNonNullElse(e.getCause(), e)));
        } catch (InterruptedException e) {
            throw new IOException("interrupted", e);
        }
    }

    @Override
    public void stored() {
        if (!unreported.isEmpty()) {
            Map<TopicPartition, OffsetAndMetadata> offsets = Map.copyOf(unreported);
            unreported.clear();
            consumer.commitAsync(offsets, (sent, failure) -> {
                if (failure != null) {
                    offsets.keySet()
                            .forEach(partition -> unreported.put(
                                    partition,
                                    new OffsetAndMetadata(positions.getOrDefault(sources.get(partition), 0L))));
                }
            });
        }
    }

    @Override
    public OptionalLong lag() {
        return lag;
    }

    @Override
    public void close() {
        try {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Before the first survey, and while the topics have too few partitions for this shard to get one. */
    private ConsumerRecords<byte[], byte[]> idle() throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(Math.min(WAIT.toNanos(), nextSurvey - System.nanoTime()));
        return ConsumerRecords.empty();
    }

    private ConsumerRecords<byte[], byte[]> fetch() throws ExecutionException, InterruptedException {
        try {
            return consumer.poll(WAIT);
        } catch (OffsetOutOfRangeException e) {
            survey();
            Map<TopicPartition, Long> first = consumer.beginningOffsets(e.partitions(), TIMEOUT);
            Map<TopicPartition, Long> end = consumer.endOffsets(e.partitions(), TIMEOUT);
            e.offsetOutOfRangePartitions().forEach((partition, offset) -> {
                long earliest = first.getOrDefault(partition, 0L);
                long latest = e instanceof LogTruncationException cut
                                && cut.divergentOffsets().containsKey(partition)
                        ? cut.divergentOffsets().get(partition).offset()
                        : end.getOrDefault(partition, 0L);
                IngestStopped.unlessAccepted(
                        assembly.bus(),
                        offset < earliest
                                ? "offsets " + offset + " to " + (earliest - 1) + " of " + partition
                                        + " have expired in Kafka, and were never stored"
                                : partition + " was read up to offset " + offset
                                        + ", but Kafka has since lost its messages from offset " + latest);
                consumer.seek(partition, Math.max(earliest, Math.min(offset, latest)));
            });
            return ConsumerRecords.empty();
        }
    }

    private void survey() throws ExecutionException, InterruptedException {
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs((int) TIMEOUT.toMillis());
        Map<TopicPartition, String> found = new HashMap<>();
        for (Map.Entry<String, KafkaFuture<TopicDescription>> asked : admin.describeTopics(
                        assembly.bus().topics().keySet(), options)
                .topicNameValues()
                .entrySet()) {
            TopicDescription topic = described(asked.getKey(), asked.getValue());
            String any = SOURCE + topic.name() + "/";
            String own = any + topic.topicId() + "/";
            if (positions.keySet().stream().noneMatch(source -> source.startsWith(own))
                    && positions.keySet().stream().anyMatch(source -> source.startsWith(any))) {
                if (!sources.isEmpty() && assembly.bus().acceptLoss()) {
                    throw new KafkaException("the topic " + topic.name() + " has been made again");
                }
                IngestStopped.unlessAccepted(
                        assembly.bus(),
                        "the topic " + topic.name()
                                + " has been deleted and made again, and the old one may have had messages that were never stored");
            }
            BusSpec.Share share = requireSameShare(topic, own);
            topic.partitions().stream()
                    .filter(partition -> share.has(partition.partition()))
                    .forEach(partition -> found.put(
                            new TopicPartition(topic.name(), partition.partition()), own + partition.partition()));
        }
        found.keySet().removeAll(sources.keySet());
        if (!found.isEmpty()) {
            assign(found);
        }
        nextSurvey = System.nanoTime() + SURVEY_EVERY.toNanos();
    }

    /** With another share, partitions would be read again that another shard has stored, or be left to nobody. */
    private BusSpec.Share requireSameShare(TopicDescription topic, String ownSources) {
        boolean sharded = assembly.table(usualTable(topic.name()))
                .or(() -> assembly.tables().stream().filter(TableSpec::sharded).findFirst())
                .filter(TableSpec::sharded)
                .isPresent();
        BusSpec.Share share = sharded ? assembly.bus().share() : BusSpec.Share.ALL;
        String key = "kafka-share/" + topic.topicId();
        Long word = positions.get(key);
        BusSpec.Share taken =
                word == null ? BusSpec.Share.ALL : new BusSpec.Share(word.intValue(), (int) (word >>> Integer.SIZE));
        if (!taken.equals(share)) {
            if (word != null || positions.keySet().stream().anyMatch(source -> source.startsWith(ownSources))) {
                throw new IngestStopped("this database has taken " + taken + " of the topic " + topic.name()
                        + ", and the assembly now says " + share
                        + ", which would lose or double rows; put that back, or give the new shards a new topic");
            }
            unstoredShares.put(key, (long) share.count() << Integer.SIZE | share.index());
        }
        return share;
    }

    private static TopicDescription described(String topic, KafkaFuture<TopicDescription> answer)
            throws ExecutionException, InterruptedException {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                throw new KafkaException("there is no topic " + topic);
            }
            throw e;
        }
    }

    /** A partition that has been added to a topic is wanted from its very start, whether or not that has expired. */
    private void assign(Map<TopicPartition, String> added) {
        sources.putAll(added);
        consumer.assign(sources.keySet());
        consumer.beginningOffsets(added.keySet(), TIMEOUT).forEach((partition, earliest) -> {
            String source = requireNonNull(added.get(partition));
            String topic = source.substring(0, source.lastIndexOf('/') + 1);
            long offset = positions.getOrDefault(
                    source, positions.keySet().stream().anyMatch(known -> known.startsWith(topic)) ? 0 : earliest);
            int epoch = positions.getOrDefault(source + EPOCH, (long) NO_EPOCH).intValue();
            consumer.seek(
                    partition,
                    new OffsetAndMetadata(offset, Optional.of(epoch).filter(known -> known != NO_EPOCH), ""));
            unreported.put(partition, new OffsetAndMetadata(offset));
        });
    }

    /** An offset also moves without a message, past aborted ones and the marks of transactions. */
    private Delivery deliver(ConsumerRecords<byte[], byte[]> records) {
        List<Letter> letters = new ArrayList<>(records.count());
        Map<String, Long> moved = new HashMap<>(unstoredShares);
        positions.putAll(unstoredShares);
        unstoredShares.clear();
        long behind = 0;
        boolean known = true;
        for (Map.Entry<TopicPartition, String> source : sources.entrySet()) {
            TopicPartition partition = source.getKey();
            String table = usualTable(partition.topic());
            Keys keys = new Keys(source.getValue(), source.getValue() + EPOCH);
            boolean own = assembly.bus().share().has(partition.partition());
            for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                String named = table(record, table);
                // A topic that every shard reads whole may still have rows of a sharded table, which only one may
                // store.
                if (own || assembly.table(named).filter(TableSpec::sharded).isEmpty()) {
                    letters.add(letter(record, keys, named));
                }
            }
            Long offset = consumer.position(partition, TIMEOUT);
            if (!offset.equals(positions.put(source.getValue(), offset))) {
                moved.putAll(keys.at(
                        offset,
                        Optional.ofNullable(records.nextOffsets().get(partition))
                                .filter(next -> next.offset() == offset)
                                .flatMap(OffsetAndMetadata::leaderEpoch)));
                unreported.put(partition, new OffsetAndMetadata(offset));
            }
            OptionalLong itsLag = consumer.currentLag(partition);
            known &= itsLag.isPresent();
            behind += itsLag.orElse(0);
        }
        lag = known ? OptionalLong.of(behind) : OptionalLong.empty();
        return new Delivery(letters, moved);
    }

    private String usualTable(String topic) {
        String mapped = assembly.bus().topics().getOrDefault(topic, "");
        return mapped.isEmpty() && assembly.table(topic).isPresent() ? topic : mapped;
    }

    private static String table(ConsumerRecord<byte[], byte[]> record, String usual) {
        Header header = record.headers().lastHeader(TABLE_HEADER);
        return header == null || header.value() == null ? usual : new String(header.value(), UTF_8);
    }

    private static Letter letter(ConsumerRecord<byte[], byte[]> record, Keys keys, String table) {
        return new Letter(
                keys.at(record.offset() + 1, record.leaderEpoch()),
                () -> "topic " + record.topic() + ", partition " + record.partition() + ", offset " + record.offset(),
                new Letter.Raw(
                        table,
                        Objects.requireNonNullElse(record.value(), new byte[0]),
                        record.timestamp() < 0 ? null : Instant.ofEpochMilli(record.timestamp())));
    }

    /** The names of a partition's two positions. */
    private record Keys(String offsetKey, String epochKey) {
        Map<String, Long> at(long offset, Optional<Integer> epoch) {
            return Map.of(offsetKey, offset, epochKey, (long) epoch.orElse(NO_EPOCH));
        }
    }
}
