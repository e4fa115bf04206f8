package dev.varve.bus;

import dev.varve.formats.kdb.QMessage;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * A message that has yet to be read.
 *
 * @param source empty if it has no position
 * @param position that which its source has reached after it
 * @param place where it came from, for people
 */
public record Letter(String source, long position, Supplier<String> place, Body body) {
    public sealed interface Body {
        /** As a dead letter keeps it. */
        byte[] bytes();
    }

    /**
     * JSON, an Arrow stream or a q message.
     *
     * @param table empty if nothing says. An update in q names its own.
     */
    public record Raw(String table, byte[] bytes) implements Body {}

    /**
     * An update in q.
     *
     * @param date that of rows which have only a time of day
     * @param stamp the time of rows which have none, in nanoseconds since 1970
     */
    public record Update(String table, QMessage message, LocalDate date, OptionalLong stamp) implements Body {
        /** As a tickerplant takes it. */
        public static Update arriving(String table, QMessage message, Instant now) {
            return new Update(
                    table,
                    message,
                    LocalDate.ofInstant(now, ZoneOffset.UTC),
                    OptionalLong.of(Duration.between(Instant.EPOCH, now).toNanos()));
        }

        @Override
        public byte[] bytes() {
            return message.bytes();
        }
    }
}
