package dev.varve;

import dev.varve.engine.Internals;
import dev.varve.event.Happening;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** A step in the life of a long operation: it starts, may report progress, and then completes or fails. */
public final class Event {
    /** Later releases may add kinds. */
    public enum Kind {
        RECOVERY,
        EOI,
        EOD,
        MIGRATION,
        LOAD,
        IMPORT,
        DELETE,
        SNAPSHOT
    }

    public enum Stage {
        STARTED,
        PROGRESS,
        COMPLETED,
        FAILED
    }

    static {
        Internals.register(Event.class, event -> event.happening);
    }

    private final Happening happening;

    Event(Happening happening) {
        this.happening = happening;
    }

    /** The same in all the events of one operation. */
    public UUID id() {
        return happening.id();
    }

    public Kind kind() {
        return Kind.valueOf(happening.kind().name());
    }

    public Stage stage() {
        return Stage.valueOf(happening.stage().name());
    }

    /** That of a load or a delete. */
    public Optional<String> table() {
        return Optional.of(happening.table()).filter(name -> !name.isEmpty());
    }

    /** By the database's clock. */
    public Instant time() {
        return happening.time();
    }

    /** Since the operation started. */
    public Duration elapsed() {
        return happening.elapsed();
    }

    /** It never falls, and is 100 only on completion. */
    public int percent() {
        return happening.percent();
    }

    /** An estimate, which only progress has. */
    public Optional<Duration> timeLeft() {
        return happening.timeLeft();
    }

    /** How many the operation has logged so far. */
    public int warnings() {
        return happening.warnings();
    }

    /** Why it failed. */
    public Optional<String> cause() {
        return Optional.of(happening.cause()).filter(text -> !text.isEmpty());
    }

    @Override
    public String toString() {
        return happening.fields().toString();
    }
}
