package dev.varve.daemon.service;

import dev.varve.bus.Depot;
import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * Stores the numbered batches of named publishers, each once. The last number of each is committed with its rows.
 * Thread-safe.
 */
public final class Publishers {
    public static final int MOST_PUBLISHERS = 100_000;

    private static final String SOURCE = "publisher/";
    private static final Pattern NAME = Pattern.compile("[^\\p{Cc}]{1,128}");
    private static final int LOCKS = 1024;

    /** What became of a batch. {@code last} is the number that its publisher has reached. */
    public record Receipt(Outcome outcome, long rows, long last) {}

    public enum Outcome {
        STORED,
        DUPLICATE,
        OUT_OF_TURN
    }

    private final Writer writer;
    private final Depot depot;
    private final AtomicLong known;
    private final List<Object> locks = Stream.generate(Object::new).limit(LOCKS).toList();

    Publishers(Writer writer, Depot depot) {
        this.writer = writer;
        this.depot = depot;
        this.known = new AtomicLong(writer.sequencer().positions(SOURCE).size());
    }

    /** A publisher's first number may be any. */
    public Receipt publish(String publisher, long seq, String table, ArrowReader rows) {
        if (!NAME.matcher(publisher).matches()) {
            throw Fault.request("a publisher's name has 1 to 128 characters, none of them a control character");
        }
        String source = SOURCE + publisher;
        synchronized (locks.get(Math.floorMod(publisher.hashCode(), LOCKS))) {
            OptionalLong last = writer.sequencer().position(source);
            if (last.isPresent() && seq != last.getAsLong() + 1) {
                // If the sync of that last batch failed, this fails too.
                writer.append(List.of(), Map.of(), null);
                return new Receipt(
                        seq == last.getAsLong() ? Outcome.DUPLICATE : Outcome.OUT_OF_TURN, 0, last.getAsLong());
            }
            if (last.isEmpty() && known.get() >= MOST_PUBLISHERS) {
                throw Fault.request("there are " + MOST_PUBLISHERS
                        + " publishers, which is the limit; give each the same name every time");
            }
            long stored = depot.store(table, rows, Map.of(source, seq));
            known.addAndGet(last.isEmpty() ? 1 : 0);
            return new Receipt(Outcome.STORED, stored, seq);
        }
    }
}
