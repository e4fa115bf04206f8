package dev.varve.formats.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Turns a zone's wall times into instants, both in seconds since 1970. It remembers the stretch between two changes of
 * the clocks that it last met, so a run of nearby times costs two comparisons each. Not thread-safe.
 */
final class WallClock {
    private final ZoneId zone;
    private final ZoneRules rules;
    private long stretchStart;
    private long stretchEnd;
    private int offset;

    WallClock(ZoneId zone) {
        this.zone = zone;
        this.rules = zone.getRules();
    }

    /** Throws {@link DateTimeException} if the clocks skip that time or show it twice. */
    long instant(long wall) {
        if (!isInStretch(wall)) {
            enterStretch(wall);
        }
        return wall - offset;
    }

    /** The first instant of a day, which exists even where the clocks skip midnight. */
    long startOfDay(long wallMidnight) {
        return isInStretch(wallMidnight) || rules.getTransition(local(wallMidnight)) == null
                ? instant(wallMidnight)
                : local(wallMidnight).atZone(zone).toEpochSecond();
    }

    private boolean isInStretch(long wall) {
        return wall >= stretchStart && wall < stretchEnd;
    }

    private void enterStretch(long wall) {
        LocalDateTime local = local(wall);
        ZoneOffsetTransition change = rules.getTransition(local);
        if (change != null) {
            throw new DateTimeException(
                    change.isGap()
                            ? "clocks in " + zone + " skip that time"
                            : "clocks in " + zone + " show that time twice, so add " + change.getOffsetBefore() + " or "
                                    + change.getOffsetAfter());
        }
        offset = rules.getOffset(local).getTotalSeconds();
        Instant instant = Instant.ofEpochSecond(wall - offset);
        ZoneOffsetTransition last = rules.previousTransition(instant.plusSeconds(1));
        ZoneOffsetTransition next = rules.nextTransition(instant);
        stretchStart = last == null
                ? Long.MIN_VALUE
                : last.toEpochSecond() + Math.max(offset, last.getOffsetBefore().getTotalSeconds());
        stretchEnd = next == null
                ? Long.MAX_VALUE
                : next.toEpochSecond() + Math.min(offset, next.getOffsetAfter().getTotalSeconds());
    }

    private static LocalDateTime local(long wall) {
        return LocalDateTime.ofEpochSecond(wall, 0, ZoneOffset.UTC);
    }
}
