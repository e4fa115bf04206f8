package dev.varve.change;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.memory.Shared;
import dev.varve.pipeline.Block;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.work.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One subscription to a table, which one thread draws from. */
public final class Feeding implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Feeding.class);

    /** Takes some news. */
    public interface Taker<E extends Exception> {
        void take(News news) throws E;
    }

    private final Table table;
    private final List<Criterion> filters;
    private final Mailbox mailbox;
    private final Planner planner;
    private volatile boolean closed;

    /** With no symbols it has all rows. */
    public Feeding(Table table, Collection<String> symbols, Supplier<Mailbox> opening, Planner planner) {
        this.table = table;
        this.planner = planner;
        this.filters = symbols.isEmpty()
                ? List.of()
                : List.of(new Criterion.Comparison(
                        Criterion.Operator.IN,
                        table.symbol()
                                .orElseThrow(() -> Fault.request(
                                        "table '" + table.name() + "' has no symbol column to subscribe by"))
                                .name(),
                        new ArrayList<>(symbols)));
        this.mailbox = opening.get();
    }

    public Table table() {
        return table;
    }

    /** How many of the writer's ends of days come before its first news. */
    public int firstDay() {
        return mailbox.firstDay();
    }

    /** Hands on the next change, if one comes in time. False once it is closed, or has said why it was dropped. */
    public <E extends Exception> boolean draw(Duration wait, Taker<E> taker) throws E, InterruptedException {
        Optional<Mailbox.Letter> letter = mailbox.take(wait);
        if (letter.isEmpty()) {
            return mailbox.ended().isEmpty() || drop(mailbox.ended().get(), taker);
        }
        try (Notice notice = letter.get().notice()) {
            List<Delta> deltas;
            try {
                deltas = notice.await();
            } catch (Fault notDurable) {
                return drop(String.valueOf(notDurable.getMessage()), taker);
            }
            for (Delta delta : deltas) {
                News news = News.of(delta, filters, notice, planner, "");
                if (!closed
                        && delta.table().id() == table.id()
                        && (filters.isEmpty() || delta.rows().blockCount() == 0 || hasRows(news))) {
                    taker.take(news);
                }
            }
        }
        return !closed;
    }

    /** Draws on a thread of its own, so that a slow taker delays nobody else. One that throws is dropped. */
    public void tell(Taker<RuntimeException> taker) {
        Workers.daemons("varve-subscriber")
                .newThread(() -> {
                    try {
                        for (boolean more = true; more; ) {
                            more = draw(Duration.ofMinutes(1), taker);
                            Workers.forgetInterrupt();
                        }
                    } catch (Throwable e) { // A listener may throw anything.
                        dropFor(e, taker);
                    } finally {
                        close();
                    }
                })
                .start();
    }

    private void dropFor(Throwable failure, Taker<RuntimeException> taker) {
        try {
            boolean unused = drop(
                    failure instanceof Fault ? String.valueOf(failure.getMessage()) : "its listener failed: " + failure,
                    taker);
        } catch (Throwable again) {
            LOG.warn("a dropped subscriber to table '{}' failed on being told: {}", table.name(), again.toString());
        }
    }

    /** Ends it with a last piece of news. Returns false. */
    private <E extends Exception> boolean drop(String cause, Taker<E> taker) throws E {
        if (!closed) {
            close();
            LOG.warn("a subscriber to table '{}' is dropped: {}", table.name(), cause);
            taker.take(News.of(Delta.bare(table, Delta.Kind.DROPPED), List.of(), Shared.of(List.of()), planner, cause));
        }
        return false;
    }

    /** Closes it because its subscriber can no longer be written to, and so cannot be told. */
    public void cutOff() {
        if (!closed) {
            close();
            LOG.warn("a subscriber to table '{}' is dropped: it has stopped reading, or has gone", table.name());
        }
    }

    @Override
    public void close() {
        closed = true;
        mailbox.close();
    }

    private boolean hasRows(News news) {
        try (Answer count = news.reader()
                        .apply(new Request.Draft(table.name())
                                .output(new Request.Output("rows", "count", List.of()))
                                .build());
                Block only = requireNonNull(count.next())) {
            return only.vecs()[0].integer(0) > 0;
        }
    }
}
