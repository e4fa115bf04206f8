package dev.varve.policy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The limits of a date tier. Passing any one of them moves the tier's oldest dates on, or deletes them from the last
 * tier. A number that is 0 sets no limit.
 *
 * @param time how long a date stays, on top of the times of the tiers before
 * @param sizePct the tier's own bytes, in percent of its file system's capacity
 * @param size the tier's bytes
 */
public record Retain(@Nullable Duration time, int sizePct, long size, long rows) {
    public static final Retain FOREVER = new Retain(null, 0, 0, 0);

    public boolean isForever() {
        return equals(FOREVER);
    }
}
