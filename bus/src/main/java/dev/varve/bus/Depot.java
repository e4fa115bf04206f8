package dev.varve.bus;

import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import dev.varve.formats.input.Messages;
import dev.varve.formats.read.Target;
import dev.varve.ingest.Gathered;
import dev.varve.ingest.TableBatch;
import dev.varve.spec.AssemblySpec;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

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

    /** So few letters are tried one by one. */
    private static final int FEW = 8;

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

    /**
     * For a sender who waits for the answer, and so gets the fault in place of a dead letter. Returns the number of
     * rows.
     */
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
        if (delivery.letters().isEmpty() && delivery.positions().isEmpty()) {
            return;
        }
        try {
            if (refusal(() -> store(delivery.letters(), reached(delivery.letters(), delivery.positions())))
                    .isPresent()) {
                List<Verdict> verdicts = new ArrayList<>();
                screen(delivery.letters(), verdicts);
                settle(verdicts, delivery.positions());
            }
        } finally {
            deadLetters.sync();
        }
    }

    /** {@code cause} is null for a letter that can be read. */
    private record Verdict(Letter letter, @Nullable Fault cause) {}

    /** Finds the letters that cannot be read, by halves, and stores nothing. */
    private void screen(List<Letter> letters, List<Verdict> into) {
        Optional<Fault> cause = refusal(() -> read(letters).close());
        List<Letter> parts = cause.isEmpty() || letters.size() > 1 || setting.stopAtBadMessage()
                ? letters
                : letters.get(0).halves();
        if (cause.isEmpty() || parts.size() < 2) {
            letters.forEach(letter -> into.add(new Verdict(letter, cause.orElse(null))));
        } else if (parts.size() <= FEW) {
            parts.forEach(part -> screen(List.of(part), into));
        } else {
            screen(parts.subList(0, parts.size() / 2), into);
            screen(parts.subList(parts.size() / 2, parts.size()), into);
        }
    }

    /** The good letters are one change, unless one repeats a unique value, which only storing it shows. */
    private void settle(List<Verdict> verdicts, Map<String, Long> end) {
        List<Letter> good = verdicts.stream()
                .filter(verdict -> verdict.cause() == null)
                .map(Verdict::letter)
                .toList();
        Map<String, Long> positions =
                reached(verdicts.stream().map(Verdict::letter).toList(), end);
        boolean mayStop = setting.stopAtBadMessage() && good.size() < verdicts.size() && verdicts.size() > 1;
        if (!mayStop) {
            verdicts.forEach(verdict ->
                    Optional.ofNullable(verdict.cause()).ifPresent(cause -> setAside(verdict.letter(), cause)));
            Optional<Fault> cause = refusal(() -> store(good, positions));
            if (cause.isEmpty()) {
                return;
            }
            if (good.size() <= 1) {
                setAside(good.stream().findFirst().orElseThrow(cause::get), cause.get());
                store(List.of(), positions);
                return;
            }
        }
        List<Verdict> left = mayStop
                ? verdicts
                : good.stream().map(letter -> new Verdict(letter, null)).toList();
        settle(left.subList(0, left.size() / 2), Map.of());
        settle(left.subList(left.size() / 2, left.size()), positions);
    }

    private void setAside(Letter letter, Fault fault) {
        String cause = Messages.withoutFlags(String.valueOf(fault.getMessage()));
        deadLetters.add(letter, cause);
        if (setting.stopAtBadMessage()) {
            throw new IngestStopped("KXI_RT_EVENT_FATAL is set, and there is a bad message from "
                    + letter.place().get() + ": " + cause);
        }
    }

    private static Map<String, Long> reached(List<Letter> letters, Map<String, Long> end) {
        Map<String, Long> positions = new HashMap<>();
        letters.forEach(letter -> positions.putAll(letter.positions()));
        positions.putAll(end);
        return positions;
    }

    /** The failure of a step, if it is the messages' fault. Any other is thrown. */
    private static Optional<Fault> refusal(Runnable step) {
        try {
            step.run();
            return Optional.empty();
        } catch (Fault fault) {
            if (fault.kind() != Fault.Kind.INPUT && fault.kind() != Fault.Kind.REQUEST) {
                throw fault;
            }
            return Optional.of(fault);
        }
    }

    private long store(List<Letter> letters, Map<String, Long> positions) {
        try (Gathered gathered = read(letters)) {
            return commit(gathered, positions);
        }
    }

    private Gathered read(List<Letter> letters) {
        Gathered gathered = setting.writer().gather();
        try {
            decoding.read(letters, gathered);
            return gathered;
        } catch (RuntimeException e) {
            gathered.close();
            // Reading it again would only fail again, and hold up all that follows.
            throw e instanceof Fault || e instanceof OutOfMemoryException
                    ? e
                    : new Fault(Fault.Kind.INPUT, "the message cannot be read: " + e, e);
        } catch (Error e) {
            gathered.close();
            throw e;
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
