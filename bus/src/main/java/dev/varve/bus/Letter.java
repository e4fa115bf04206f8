package dev.varve.bus;

import dev.varve.formats.kdb.QMessage;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A message that has yet to be read.
 *
 * @param positions those which its sources have reached after it
 * @param place where it came from, for people
 */
public record Letter(Map<String, Long> positions, Supplier<String> place, Body body) {
    public sealed interface Body {
        /** As a dead letter keeps it. */
        byte[] bytes();
    }

    /**
     * JSON, an Arrow stream or a q message.
     *
     * @param table empty if nothing says. An update in q names its own.
     * @param sent gives the date to rows which have only a time of day; null if the bus does not say
     */
    public record Raw(String table, byte[] bytes, @Nullable Instant sent) implements Body {}

    /**
     * An update in q.
     *
     * @param date that of rows which have only a time of day
     * @param stamp the time of rows which have none, in nanoseconds since 1970
     * @param divisible whether its rows may be several senders', and so must not share the fate of a bad one
     */
    public record Update(String table, QMessage message, LocalDate date, OptionalLong stamp, boolean divisible)
            implements Body {
        /** As a tickerplant takes it. */
        public static Update arriving(String table, QMessage message, Instant now) {
            return new Update(
                    table,
                    message,
                    LocalDate.ofInstant(now, ZoneOffset.UTC),
                    OptionalLong.of(Duration.between(Instant.EPOCH, now).toNanos()),
                    false);
        }

        @Override
        public byte[] bytes() {
            return message.bytes();
        }
    }

    /** None if it cannot be divided. */
    List<Letter> halves() {
        if (!(body instanceof Update update) || !update.divisible()) {
            return List.of();
        }
        List<Update> halves = update.message().halves().stream()
                .map(half -> new Update(update.table(), half, update.date(), update.stamp(), true))
                .toList();
        return halves.isEmpty()
                ? List.of()
                : List.of(new Letter(Map.of(), place, halves.get(0)), new Letter(positions, place, halves.get(1)));
    }
}
