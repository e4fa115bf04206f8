package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Some tickerplant logs. A log is the start of a general list whose count means nothing, and then a record for each
 * update: a list of the function, the table and the data. Records have no length or checksum, so a log can be read only
 * up to one that is cut short.
 */
final class Logs {
    private static final Pattern DATE =
            Pattern.compile("(?<!\\d)(\\d{4})[.-]?(0[1-9]|1[0-2])[.-]?(0[1-9]|[12]\\d|3[01])(?:\\d{6})?(?!\\d)");
    private static final Pattern UPDATE = Pattern.compile("(?i).*(upd|insert|upsert)");
    static final int FIRST_RECORD = 8;

    /** A general list of three. */
    private static final long UPDATE_START = 3L << 16;

    private static final int UPDATE_START_BYTES = 6;

    private final Disk disk;
    private final Domains domains;
    private final @Nullable LocalDate date;

    /** Where each file's last whole record ends. */
    private final Map<Path, Long> ends = new LinkedHashMap<>();

    private final Set<String> tables = new TreeSet<>();
    private final List<String> warnings = new ArrayList<>();

    /** It reads through the files. Without a date, each has the one in its name. */
    Logs(Disk disk, List<Path> files, Domains domains, @Nullable LocalDate date) {
        this.disk = disk;
        this.domains = domains;
        this.date = date;
        files.forEach(this::survey);
    }

    /** A cursor at the object in a file that has one. */
    static Optional<Cursor> serialised(Disk disk, Path file) {
        if (disk.isFolder(file) || disk.size(file).orElse(0) < FIRST_RECORD) {
            return Optional.empty();
        }
        Cursor in = new Cursor(disk, file);
        return in.remaining() >= FIRST_RECORD && in.uint8() == 0xFF && in.uint8() == 1
                ? Optional.of(in)
                : Optional.empty();
    }

    static boolean isLog(Disk disk, Path file) {
        return serialised(disk, file).filter(in -> in.int8() == QType.LIST).isPresent();
    }

    Set<String> tables() {
        return tables;
    }

    List<String> warnings() {
        return warnings;
    }

    Parts of(String table) {
        Iterator<Path> files = ends.keySet().iterator();
        return new Parts() {
            private Cursor in = new Cursor("", new byte[0]);
            private @Nullable LocalDate day;
            private long before;
            private long next;
            private long end;

            @Override
            public @Nullable Part next(Arena arena) {
                while (next < end || files.hasNext()) {
                    if (next == end) {
                        open(files.next());
                        continue;
                    }
                    long start = next;
                    Serial.skip(in.seek(start));
                    next = in.position();
                    if (tableOf(in.seek(start)).equals(Optional.of(table))) {
                        Object file = in.name();
                        return new Part(() -> file + ", record at byte " + start, Flat.read(in, domains), day, null);
                    }
                }
                return null;
            }

            @Override
            public double fraction(double ofLast) {
                return (double) (before + next)
                        / ends.values().stream().mapToLong(Long::longValue).sum();
            }

            private void open(Path file) {
                before += end;
                in = new Cursor(disk, file);
                day = date != null ? date : dateInName(file);
                next = FIRST_RECORD;
                end = requireNonNull(ends.get(file));
            }
        };
    }

    private void survey(Path file) {
        Cursor in = new Cursor(disk, file);
        long size = in.remaining();
        long written = endOfWritten(in, size);
        long last = FIRST_RECORD;
        long end = FIRST_RECORD;
        long others = 0;
        try {
            while (end < written) {
                Serial.skip(in.seek(end));
                long next = in.position();
                Optional<String> table = tableOf(in.seek(end));
                table.ifPresent(tables::add);
                others += table.isPresent() ? 0 : 1;
                last = end;
                end = next;
            }
        } catch (Cursor.CutShort torn) {
            requireNoLaterUpdate(in, end);
        }
        if (end >= written && end < size) {
            // A power cut leaves zeros where nothing was written, and they may have completed the last record.
            end = end > written ? last : end;
            warnings.add(file + " ends in zeros; its last " + (size - end) + " bytes, from byte " + end
                    + ", are left out, with any record that runs into them");
        } else if (end < size) {
            warnings.add(file + " ends within a record; its last " + (size - end) + " bytes, from byte " + end
                    + ", are left out");
        }
        if (others > 0) {
            warnings.add(file + " has "
                    + (others == 1
                            ? "1 record that is not an update, which is"
                            : others + " records that are not updates, which are")
                    + " left out");
        }
        ends.put(file, end);
    }

    /** Where the zeros at a file's end start. */
    private static long endOfWritten(Cursor in, long size) {
        long end = size;
        while (end > FIRST_RECORD && in.seek(end - 1).int8() == 0) {
            end--;
        }
        return end;
    }

    /** A damaged length also runs past the file's end, but a record that was torn has none after it. */
    private static void requireNoLaterUpdate(Cursor in, long broken) {
        for (long at = broken + 1; in.seek(at - 1).remaining() > Long.BYTES; at++) {
            if (in.seek(at).integer(UPDATE_START_BYTES) == UPDATE_START && isUpdate(in.seek(at))) {
                throw in.seek(broken)
                        .damage("a record runs past the end of the file, yet another starts at byte " + at);
            }
        }
    }

    private static boolean isUpdate(Cursor in) {
        try {
            return tableOf(in).isPresent();
        } catch (Fault none) {
            return false;
        }
    }

    /** Of a whole record. If it is an update, the cursor is left at its data. */
    static Optional<String> tableOf(Cursor in) {
        if (in.int8() != QType.LIST || in.seek(in.position() + 1).int32() != 3) {
            return Optional.empty();
        }
        return name(in).filter(UPDATE.asMatchPredicate()).flatMap(function -> name(in));
    }

    static boolean callsUpdate(Cursor in) {
        return in.int8() == QType.LIST
                && in.seek(in.position() + 1).int32() > 0
                && name(in).filter(Set.of("upd", ".u.upd")::contains).isPresent();
    }

    /** A symbol, or the text of one. */
    private static Optional<String> name(Cursor in) {
        int type = in.int8();
        if (type == QType.CHAR.number) {
            return Optional.of(new String(in.bytes(in.seek(in.position() + 1).int32()), UTF_8));
        }
        return type == -QType.SYMBOL.number ? Optional.of(new String(in.symbol(), UTF_8)) : Optional.empty();
    }

    static @Nullable LocalDate dateInName(Path file) {
        return DATE.matcher(String.valueOf(file.getFileName()))
                .results()
                .reduce((first, second) -> second)
                .flatMap(found -> {
                    YearMonth month = YearMonth.of(Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2)));
                    int day = Integer.parseInt(found.group(3));
                    return month.isValidDay(day) ? Optional.of(month.atDay(day)) : Optional.empty();
                })
                .orElse(null);
    }
}
