package dev.varve.formats.text;

import static dev.varve.formats.text.StoredTimes.NANOS_PER_SECOND;
import static dev.varve.formats.text.StoredTimes.SECONDS_PER_DAY;

import dev.varve.type.ColumnType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;

/**
 * Reads instants and durations of one type, in ISO 8601's spelling or q's, into their stored values. Not thread-safe.
 *
 * <pre>
 * instant  = year "-" month | year "." month "m" | date ["D"] | date ("T" | "D" | " ") clock [" "] [offset]
 * date     = year "-" month "-" day                  or with "." or "/" in both places
 * year     = 4 digits | ("+" | "-") 4 to 9 digits
 * clock    = hours [":" mm [":" ss [("." | ",") digits]]]
 * offset   = "Z" | "UTC" | "GMT" | ("+" | "-") hh [[":"] mm [":" ss]]
 * duration = ["-"] (days "D" [clock] | clock)        a clock on its own needs its minutes
 * </pre>
 */
final class TimeParser implements WordParser {

    private static final int[] TENS = {
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, NANOS_PER_SECOND
    };
    private static final int END = -1;

    private final ColumnType type;
    private final StoredTimes stored;
    private final WallClock wallClock;

    private byte[] text = {};
    private int from;
    private int to;
    private int at;
    /** The fraction of the second in the value being read. */
    private int nanos;

    // Neighbouring rows mostly share a date, so the last one's ten bytes are kept with their meaning.
    private long knownDateHead;
    private long knownDateTail;
    private long knownDay;
    private boolean knowsDate;

    /** The zone applies to timestamps and datetimes that name none. Dates and months are the same in every zone. */
    TimeParser(ColumnType type, ZoneId zone) {
        if (!type.isInstant() && !type.isDuration()) {
            throw new IllegalArgumentException(type.qName() + " is not a time");
        }
        this.type = type;
        this.stored = new StoredTimes(type);
        this.wallClock = stored.clockIn(zone);
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        // Storing a reference costs a fence under G1, and the array is the same for a whole batch.
        if (this.text != text) {
            this.text = text;
        }
        this.from = from;
        this.to = to;
        at = from;
        nanos = 0;
        try {
            long seconds = type.isInstant() ? instant() : duration();
            if (at < to) {
                throw unexpected();
            }
            return stored.of(seconds, nanos);
        } catch (ArithmeticException e) {
            throw bad(stored.outOfRange());
        } catch (DateTimeException e) {
            throw bad(String.valueOf(e.getMessage()));
        }
    }

    private long instant() {
        long midnight = day() * SECONDS_PER_DAY;
        int separator = peek();
        if (separator == END || (separator == 'D' && at + 1 == to)) {
            at = to;
            return wallClock.startOfDay(midnight);
        }
        if (separator != 'T' && separator != ' ' && separator != 'D' && separator != 't') {
            throw unexpected();
        }
        at++;
        long wall = midnight + timeOfDay();
        return at == to ? wallClock.instant(wall) : wall - offset();
    }

    private long day() {
        boolean hasTime = to - from > 10 && !isDigit(text[from + 10]);
        if (!hasTime) {
            return date();
        }
        long head = Bytes.word(text, from);
        long tail = Bytes.word(text, from + 2);
        if (knowsDate && head == knownDateHead && tail == knownDateTail) {
            at = from + 10;
            return knownDay;
        }
        knownDay = date();
        knownDateHead = head;
        knownDateTail = tail;
        knowsDate = at == from + 10 && isDigit(text[at - 1]);
        return knownDay;
    }

    private long date() {
        int year = year();
        int separator = text[at++];
        int month = (int) number(1, 2);
        if (month < 1 || month > 12) {
            throw bad("there is no month " + month);
        }
        boolean monthOnly = separator == '.' ? at + 1 == to && skip('m') : at == to;
        int day = 1;
        if (!monthOnly) {
            expect(separator);
            day = (int) number(1, 2);
        }
        if (day < 1 || day > Month.of(month).length(Year.isLeap(year))) {
            throw bad("that month has no day " + day);
        }
        return LocalDate.of(year, month, day).toEpochDay();
    }

    /** Reads the year, and stops at the separator that it has found to follow. */
    private int year() {
        boolean negative = skip('-');
        boolean signed = negative || skip('+');
        int start = at;
        long year = number(0, signed ? 9 : 4);
        if (at - start < 4 || (peek() != '-' && peek() != '.' && peek() != '/')) {
            throw bad(
                    at - start >= 4 && isDigit(peek())
                            ? "a bare number could count in any unit, so write the date"
                            : "it must start with a four-digit year, then the month, then the day");
        }
        return (int) (negative ? -year : year);
    }

    private long timeOfDay() {
        long seconds = at + Long.BYTES <= to ? Digits.secondOfDay(Bytes.word(text, at)) : Digits.NO_MATCH;
        if (seconds == Digits.NO_MATCH) {
            return within(number(1, 2), 23, "hour") * 3600 + pastTheHour();
        }
        at += Long.BYTES;
        fraction();
        return seconds;
    }

    /** Reads what follows the hours of a clock, in seconds. */
    private long pastTheHour() {
        long rest = 0;
        if (skip(':')) {
            rest = within(twoDigits(), 59, "minute") * 60;
            if (skip(':')) {
                rest += within(twoDigits(), 59, "second");
                fraction();
            }
        }
        return rest;
    }

    private void fraction() {
        if (!skip('.') && !skip(',')) {
            return;
        }
        long eight = at + Long.BYTES <= to ? Digits.eight(Bytes.word(text, at)) : Digits.NO_MATCH;
        if (eight == Digits.NO_MATCH) {
            int start = at;
            nanos = (int) number(0, 7) * TENS[9 - (at - start)];
        } else {
            at += Long.BYTES;
            nanos = (int) eight * 10 + (isDigit(peek()) ? text[at++] - '0' : 0);
        }
        while (isDigit(peek())) {
            if (text[at++] != '0') {
                throw bad("it is finer than a nanosecond");
            }
        }
    }

    private long offset() {
        skip(' ');
        if (skip('Z') || skip('z') || skip("UTC") || skip("GMT")) {
            return 0;
        }
        boolean negative = skip('-');
        if (!negative && !skip('+')) {
            throw bad(Visible.excerpt(text, at, to) + " is not Z or an offset such as -05:00");
        }
        long seconds = within(twoDigits(), 18, "offset of") * 3600;
        if (skip(':') || at < to) {
            seconds += within(twoDigits(), 59, "minute") * 60;
            seconds += skip(':') ? within(twoDigits(), 59, "second") : 0;
        }
        return negative ? -seconds : seconds;
    }

    /** Seconds and {@link #nanos} both get the duration's sign, so that the most negative one is in reach. */
    private long duration() {
        int sign = skip('-') ? -1 : 1;
        long hours = number(1, 18);
        if (skip('D')) {
            hours = Math.addExact(Math.multiplyExact(hours, 24), at == to ? 0 : number(1, 18));
        } else if (peek() != ':') {
            throw at == to ? bad("a bare number could count in any unit") : unexpected();
        }
        long seconds = Math.addExact(Math.multiplyExact(sign * hours, 3600), sign * pastTheHour());
        nanos *= sign;
        return seconds;
    }

    private long number(int fewestDigits, int mostDigits) {
        int end = Math.min(to, at + mostDigits);
        int next = at;
        long value = 0;
        while (next < end && isDigit(text[next])) {
            value = value * 10 + (text[next++] - '0');
        }
        int count = next - at;
        at = next;
        if (count < fewestDigits) {
            throw unexpected();
        }
        return value;
    }

    private long twoDigits() {
        if (at + 2 > to || !isDigit(text[at]) || !isDigit(text[at + 1])) {
            throw bad("minutes, seconds and offsets take two digits each");
        }
        at += 2;
        return (text[at - 2] - '0') * 10L + (text[at - 1] - '0');
    }

    private long within(long value, int most, String what) {
        if (value > most) {
            throw bad("there is no " + what + " " + value);
        }
        return value;
    }

    private int peek() {
        return at < to ? text[at] & 0xff : END;
    }

    private boolean skip(int character) {
        if (peek() != character) {
            return false;
        }
        at++;
        return true;
    }

    private boolean skip(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (at + i >= to || text[at + i] != word.charAt(i)) {
                return false;
            }
        }
        at += word.length();
        return true;
    }

    private void expect(int character) {
        if (!skip(character)) {
            throw unexpected();
        }
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    private BadText unexpected() {
        return bad(at == to ? "it ends too soon" : Visible.excerpt(text, at, to) + " is out of place");
    }

    private BadText bad(String cause) {
        return new BadText(type, text, from, to, cause);
    }
}
