package dev.varve.bus;

import dev.varve.assembly.AssemblySpec;
import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import dev.varve.formats.read.Target;
import dev.varve.ingest.Gathered;
import dev.varve.ingest.TableBatch;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Stores messages from any source, and sets aside those that cannot be stored. Thread-safe. */
public final class Depot {
    /**
     * What a depot works with.
     *
     * @param stopAtBadMessage in place of going on after it
     * @param counter is told of the rows stored in each table
     */
    public record Setting(
            AssemblySpec assembly,
            Writer writer,
            Clock clock,
            int mostMessageBytes,
            boolean stopAtBadMessage,
            ObjLongConsumer<String> counter) {}

    private final Setting setting;
    private final DeadLetters deadLetters;
    private final Decoding decoding;

    public Depot(Setting setting, DeadLetters deadLetters) {
        this.setting = setting;
        this.deadLetters = deadLetters;
        this.decoding = new Decoding(setting);
    }

    public Target target(String table) {
        return decoding.target(table);
    }

    /** For a sender who waits for the answer, and so gets the fault in place of a dead letter. Returns the number of rows. */
    public long store(Letter letter) {
        return store(List.of(letter), Map.of());
    }

    /** As {@link #store(Letter)}. */
    public long store(String table, ArrowReader rows, Map<String, Long> positions) {
        try (Gathered gathered = setting.writer().gather()) {
            gathered.add(setting.writer().table(table), rows);
            return commit(gathered, positions);
        }
    }

    /** After a failure, the positions that are stored say how much of the delivery is. */
    public void deliver(Delivery delivery) {
        Map<String, Long> passed = new HashMap<>();
        try {
            if (!delivery.letters().isEmpty() || !delivery.positions().isEmpty()) {
                bisect(delivery.letters(), delivery.positions(), passed);
            }
        } finally {
            deadLetters.sync();
        }
        if (!passed.isEmpty()) {
            store(List.of(), passed);
        }
    }

    /**
     * Bad messages are rare, so all are tried at once, and then by halves. {@code passed} has the positions of dead letters,
     * until a commit takes them along.
     */
    private void bisect(List<Letter> letters, Map<String, Long> end, Map<String, Long> passed) {
        Map<String, Long> positions = new HashMap<>(passed);
        letters.stream()
                .filter(letter -> !letter.source().isEmpty())
                .forEach(letter -> positions.put(letter.source(), letter.position()));
        positions.putAll(end);
        try {
            store(letters, positions);
            passed.clear();
        } catch (Fault fault) {
            if (letters.isEmpty() || (fault.kind() != Fault.Kind.INPUT && fault.kind() != Fault.Kind.REQUEST)) {
                throw fault;
            }
            if (letters.size() > 1) {
                bisect(letters.subList(0, letters.size() / 2), Map.of(), passed);
                bisect(letters.subList(letters.size() / 2, letters.size()), end, passed);
                return;
            }
            deadLetters.add(letters.get(0), String.valueOf(fault.getMessage()));
            if (setting.stopAtBadMessage()) {
                throw new IngestStopped("KXI_RT_EVENT_FATAL is set, and there is a bad message from "
                        + letters.get(0).place().get() + ": " + fault.getMessage());
            }
            passed.putAll(positions);
        }
    }

    private long store(List<Letter> letters, Map<String, Long> positions) {
        try (Gathered gathered = setting.writer().gather()) {
            try {
                decoding.read(letters, gathered);
            } catch (Fault | OutOfMemoryException e) {
                throw e;
            } catch (RuntimeException e) {
                // Reading it again would only fail again, and hold up all that follows.
                throw new Fault(Fault.Kind.INPUT, "the message cannot be read: " + e, e);
            }
            return commit(gathered, positions);
        }
    }

    private long commit(Gathered gathered, Map<String, Long> positions) {
        if (!positions.isEmpty()) {
            deadLetters.sync();
        }
        List<TableBatch> batches = gathered.batches();
        setting.writer().append(batches, positions, null);
        batches.forEach(batch ->
                setting.counter().accept(batch.table().name(), batch.rows().rowCount()));
        return batches.stream().mapToLong(batch -> batch.rows().rowCount()).sum();
    }
}
