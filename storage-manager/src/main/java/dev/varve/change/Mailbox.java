package dev.varve.change;

import dev.varve.schema.Table;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The notices that one follower of some tables has yet to take. One that falls too far behind is dropped. Thread-safe.
 */
public final class Mailbox implements AutoCloseable {
    private static final int MOST_NOTICES = 1 << 16;

    /** Beside the largest notice, so that one large change drops nobody. */
    private static final long MOST_BYTES = 64 << 20;

    /** {@code number} counts among all that its post has sent. The taker closes the notice. */
    public record Letter(long number, Notice notice) {}

    private final Post post;
    private final Set<Integer> tables;
    private final int firstDay;
    private final Deque<Letter> waiting = new ArrayDeque<>();
    private long bytes;
    private long largest;
    private long lastNumber;
    private @Nullable String ended;

    Mailbox(Post post, Set<Integer> tables, long number, int firstDay) {
        this.post = post;
        this.firstDay = firstDay;
        this.tables = tables;
        this.lastNumber = number;
    }

    /** Empty if none comes in time, and from when it has ended. */
    public synchronized Optional<Letter> take(Duration wait) throws InterruptedException {
        long deadline = System.nanoTime() + wait.toNanos();
        for (long left = wait.toNanos();
                waiting.isEmpty() && ended == null && left > 0;
                left = deadline - System.nanoTime()) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        Optional<Letter> next = Optional.ofNullable(waiting.poll());
        next.ifPresent(letter -> bytes -= letter.notice().bytes());
        largest = waiting.isEmpty() ? 0 : largest;
        return next;
    }

    /** That of the last letter that was meant for it, or of the last that was sent before it was opened. */
    public synchronized long lastNumber() {
        return lastNumber;
    }

    /** How many of the writer's ends of days come before its first letter. */
    int firstDay() {
        return firstDay;
    }

    /** Why it gets no more, if so. */
    public synchronized Optional<String> ended() {
        return Optional.ofNullable(ended);
    }

    public boolean follows(Table table) {
        return tables.contains(table.id());
    }

    @Override
    public void close() {
        post.remove(this);
        end("it is closed");
    }

    synchronized void offer(long number, Notice notice) {
        lastNumber = number;
        largest = Math.max(largest, notice.bytes());
        if (waiting.size() == MOST_NOTICES || bytes + notice.bytes() - largest > MOST_BYTES) {
            end("it has fallen "
                    + (waiting.size() == MOST_NOTICES ? MOST_NOTICES + " changes" : (MOST_BYTES >> 20) + " MiB")
                    + " behind");
        }
        if (ended == null) {
            notice.retain();
            waiting.add(new Letter(number, notice));
            bytes += notice.bytes();
            notifyAll();
        }
    }

    synchronized void end(String why) {
        ended = ended == null ? why : ended;
        waiting.forEach(letter -> letter.notice().close());
        waiting.clear();
        bytes = 0;
        notifyAll();
    }
}
