package dev.varve.bus.derive;

import static java.util.Objects.requireNonNull;

import dev.varve.change.Delta;
import dev.varve.change.Mailbox;
import dev.varve.change.Notice;
import dev.varve.change.Post;
import dev.varve.change.Tapping;
import dev.varve.engine.Derivations;
import dev.varve.fault.Fault;
import dev.varve.ingest.Sequencer;
import dev.varve.memory.Arena;
import dev.varve.query.Planner;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.work.Workers;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one derived table up to date with the writer's changes, on a thread of its own. Thread-safe. */
final class Runner implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    /** How long a query waits for the table to catch up. */
    private static final Duration QUERY_PATIENCE = Duration.ofSeconds(30);

    /** How long closing waits for a call to return. */
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(2);

    private final Recipe recipe;
    private final Sequencer sequencer;
    private final Planner planner;
    private final Post subscribers = new Post();
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread;

    private @Nullable Mailbox mailbox;
    private Source.@Nullable InMemory committed;
    private @Nullable Fault failure;

    /** The number of the last letter that the committed rows are up to date with. */
    private long handled = -1;

    private long rows;
    private long starts;

    /** How many of the writer's ends of days the subscribers have been told of, or had no need to be. */
    private int days;

    Runner(Recipe recipe, Sequencer sequencer, Planner planner) {
        this.recipe = recipe;
        this.sequencer = sequencer;
        this.planner = planner;
        this.thread = Workers.daemons("varve-processor").newThread(this::run);
    }

    synchronized void start() {
        requireOpen();
        if (thread.getState() == Thread.State.NEW) {
            days = sequencer.days();
            thread.start();
        }
    }

    /**
     * The rows, once they are up to date with every change that was acknowledged before the call. The caller closes
     * their owner.
     */
    synchronized Source.InMemory rows(Runnable watch) {
        start();
        long deadline = System.nanoTime() + QUERY_PATIENCE.toNanos();
        // While one mailbox gives way to the next, neither may have heard of the last change.
        while (failure == null && (mailbox == null || mailbox.ended().isPresent())) {
            await(watch, deadline);
        }
        long wanted = mailbox == null ? 0 : mailbox.lastNumber();
        while (failure == null && (committed == null || handled < wanted)) {
            await(watch, deadline);
        }
        requireSound();
        requireNonNull(committed).owner().retain();
        return committed;
    }

    /** It waits for the table to be in the present day, so that a subscriber never starts in one that has ended. */
    synchronized Mailbox follow() {
        start();
        long deadline = System.nanoTime() + QUERY_PATIENCE.toNanos();
        for (int wanted = sequencer.days(); failure == null && days < wanted; ) {
            await(() -> {}, deadline);
        }
        requireSound();
        Mailbox follower = subscribers.open(List.of(recipe.table()), days);
        Source.InMemory present = committed;
        if (present != null && rows > 0) {
            present.owner().retain();
            subscribers.sendTo(
                    List.of(follower),
                    () -> new Notice(
                            present.owner(),
                            0,
                            () -> List.of(new Delta(recipe.table(), Delta.Kind.UPSERT, present.rows()))));
        }
        return follower;
    }

    synchronized Derivations.Report report() {
        String state = failure != null
                ? "failed"
                : committed != null ? "running" : thread.getState() == Thread.State.NEW ? "idle" : "starting";
        return new Derivations.Report(
                recipe.table().name(),
                state,
                failure == null ? "" : String.valueOf(failure.getMessage()),
                rows,
                Math.max(0, starts - 1));
    }

    @Override
    public void close() {
        synchronized (this) {
            closing.countDown();
            subscribers.close();
            Optional.ofNullable(mailbox).ifPresent(Mailbox::close);
            replace(null);
        }
        try {
            thread.join(CLOSE_PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (Derivation derivation = new Derivation(recipe, planner)) {
            for (Duration pause = FIRST_PAUSE; closing.getCount() > 0; ) {
                long began = System.nanoTime();
                try {
                    runOneInstance(derivation);
                } catch (Throwable e) { // A processor may throw anything.
                    pause = System.nanoTime() - began > LONGEST_PAUSE.toNanos() ? FIRST_PAUSE : pause;
                    fail(e);
                    Workers.forgetInterrupt();
                    boolean unused = closing.await(pause.toMillis(), TimeUnit.MILLISECONDS);
                    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
                }
            }
        } catch (InterruptedException e) {
            fail(e);
        }
    }

    /** Returns when another is needed. */
    private void runOneInstance(Derivation derivation) throws InterruptedException {
        Tapping tapping = sequencer.tap(recipe.sources());
        adopt(tapping.mailbox());
        try (Mailbox own = tapping.mailbox()) {
            try (Snapshot snapshot = tapping.snapshot()) {
                derivation.rebuild(snapshot, this::requireOpen);
            }
            // Ends of days may have been lost with the last instance's mailbox.
            commit(derivation, tapping.number(), untold(tapping.days()));
            while (own.ended().isEmpty()) {
                Workers.forgetInterrupt();
                Mailbox.Letter letter = own.take(LOOK_EVERY).orElse(null);
                if (letter != null && !handle(letter, derivation)) {
                    return;
                }
            }
            if (closing.getCount() > 0) {
                LOG.warn(
                        "table '{}' is being rebuilt, since {}",
                        recipe.table().name(),
                        own.ended().get());
            }
        }
    }

    private boolean handle(Mailbox.Letter letter, Derivation derivation) {
        try (Notice notice = letter.notice()) {
            List<Delta> deltas = notice.await();
            boolean taken = derivation.take(deltas, notice);
            if (taken) {
                commit(
                        derivation,
                        letter.number(),
                        deltas.stream()
                                .flatMap(delta -> Stream.ofNullable(delta.date()))
                                .limit(1)
                                .toList());
            }
            return taken;
        }
    }

    private synchronized List<LocalDate> untold(List<LocalDate> ended) {
        return ended.subList(days, ended.size());
    }

    private synchronized void adopt(Mailbox fresh) {
        mailbox = fresh;
        starts++;
        handled = -1;
        notifyAll();
    }

    private synchronized void commit(Derivation derivation, long number, List<LocalDate> ended) {
        requireOpen();
        subscribers.send(List.of(recipe.table()), () -> {
            Arena arena = new Arena();
            List<Delta> deltas = new ArrayList<>();
            ended.forEach(date -> deltas.add(Delta.endOfDay(recipe.table(), date)));
            deltas.addAll(derivation.rows().changes(arena));
            return new Notice(arena, arena.bytes(), () -> deltas);
        });
        days += ended.size();
        replace(derivation.commit());
        rows = derivation.rows().size();
        handled = number;
        failure = null;
    }

    /** Subscribers sit out one failure. After a second in a row, silence would pass for a table that is not changing. */
    private synchronized void fail(Throwable cause) {
        if (closing.getCount() > 0) {
            LOG.error(
                    "the processor of table '{}' has failed, and will be started again",
                    recipe.table().name(),
                    cause);
            Fault fault = recipe.failed(cause);
            if (failure != null) {
                subscribers.dropAll(String.valueOf(fault.getMessage()));
            }
            failure = fault;
            notifyAll();
        }
    }

    private void replace(Source.@Nullable InMemory fresh) {
        Optional.ofNullable(committed).ifPresent(old -> old.owner().close());
        committed = fresh;
        notifyAll();
    }

    private void requireSound() {
        if (failure != null) {
            throw new Fault(failure.kind(), String.valueOf(failure.getMessage()), failure.getCause());
        }
    }

    private void requireOpen() {
        if (closing.getCount() == 0) {
            throw Fault.closed();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // Its caller loops.
    private void await(Runnable watch, long deadline) {
        watch.run();
        requireOpen();
        if (System.nanoTime() - deadline > 0) {
            throw new Fault(
                    Fault.Kind.STATE,
                    "the processor of table '" + recipe.table().name() + "' has not caught up within "
                            + QUERY_PATIENCE.toSeconds() + " seconds");
        }
        try {
            wait(LOOK_EVERY.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Fault(Fault.Kind.STATE, "the wait was interrupted", e);
        }
    }
}
