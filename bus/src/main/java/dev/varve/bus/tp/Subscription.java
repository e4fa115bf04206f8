package dev.varve.bus.tp;

import static java.util.Objects.requireNonNull;

import dev.varve.bus.Connection;
import dev.varve.bus.Delivery;
import dev.varve.bus.Letter;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QLog;
import dev.varve.formats.kdb.QMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One subscription to a tickerplant. It reads the logs of the days that were missed, then as many records of today's as
 * had been published when it subscribed, and then the socket, where the later ones have been waiting.
 */
final class Subscription implements Connection {
    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);

    /** One call, so that the count of records is that of the moment of subscribing. */
    private static final String SUBSCRIBE = "(.u.sub[`;`];`.u `i`L)";

    /** The source whose position is the last day that the tickerplant has been seen to end. */
    private static final String ENDED = "tp.ended";

    private final Tickerplant plant;
    private final QClient client;
    private final Map<String, Long> positions;
    private final LocalDate today;
    private final @Nullable LogNames logs;
    private final Map<String, Long> moved = new HashMap<>();
    private final Map<String, List<String>> columnNames = new HashMap<>();
    private Tally tally;
    private @Nullable QLog log;
    private long recordsLeftToday;
    private @Nullable LocalDate dayEnded;

    /** The day that the last {@code .u.end} announced, until an update begins it. */
    private @Nullable LocalDate announced;

    Subscription(Tickerplant plant, QClient client, Map<String, Long> positions) throws IOException {
        this.plant = plant;
        this.client = client;
        this.positions = positions;
        if (!(client.call(SUBSCRIBE) instanceof List<?> answer)
                || answer.size() != 2
                || !(answer.get(1) instanceof List<?> state)
                || state.size() != 2) {
            throw new IOException(
                    "the tickerplant's answer to " + SUBSCRIBE + " is not its tables and the state of its log");
        }
        if (answer.get(0) instanceof List<?> schemas) {
            schemas.forEach(this::noteSchema);
        }
        Optional<Path> file = state.get(0) instanceof Long && state.get(1) instanceof String handle && !handle.isEmpty()
                ? Optional.of(LogNames.locate(handle, plant.assembly().bus().properties()))
                : Optional.empty();
        recordsLeftToday = file.isPresent() && state.get(0) instanceof Long count ? count : 0;
        Optional<LocalDate> named = file.flatMap(QLog::dateOf);
        today = named.isPresent() ? named.get() : askDate();
        logs = file.map(path -> new LogNames(path, today)).orElse(null);
        LocalDate last = Tally.dayOf(positions).orElse(today);
        tally = new Tally(plant.assembly(), last.isAfter(today) || logs == null ? today : last, positions);
        if (last.isAfter(today.plusDays(1))
                || (last.isAfter(today) && new Tally(plant.assembly(), last, positions).hasStoredRows())) {
            tally.lose("the tickerplant is at " + today + ", and rows were stored from " + last
                    + ", so those of the days between cannot be told from repeats");
            tally.passOverLog();
        }
        moved.putAll(tally.start());
        if (logs == null) {
            LOG.warn("the tickerplant keeps no log, so what it published while there was no connection is lost");
            tally.resume();
            if (last.isBefore(today)) {
                endDayBefore(today);
            }
            moved.putAll(tally.caughtUp());
        } else {
            openLog(logs);
        }
    }

    @Override
    public Delivery poll() throws IOException {
        List<Letter> letters = new ArrayList<>();
        // A change of day ends a delivery, so that it is stored after all of the old day.
        for (long bytes = 0;
                moved.isEmpty() && bytes < Delivery.USUAL_BYTES && letters.size() < Delivery.USUAL_LETTERS; ) {
            if (log == null && bytes > 0 && !client.isReady()) {
                break;
            }
            Optional<QMessage> next = log != null ? nextRecord(log, letters.isEmpty()) : client.next(WAIT);
            if (next.isEmpty()) {
                break;
            }
            bytes += next.get().size();
            Optional<String> table = next.get().updatedTable();
            if (table.isPresent()) {
                beginAnnouncedDay();
                tally.count(next.get().withNames(columnNames.getOrDefault(table.get(), List.of())))
                        .ifPresent(letters::add);
            } else if (log == null
                    && next.get().isSmall()
                    && next.get().value() instanceof List<?> call
                    && call.size() == 2
                    && ".u.end".equals(call.get(0))) {
                dayEnded = call.get(1) instanceof LocalDate ended ? ended : tally.day();
                announced = dayEnded.plusDays(1);
                break;
            }
        }
        Delivery delivery = new Delivery(letters, Map.copyOf(moved));
        moved.clear();
        return delivery;
    }

    @Override
    public void stored() {
        if (dayEnded != null) {
            plant.endOfDay().accept(dayEnded);
            moved.put(ENDED, dayEnded.toEpochDay());
            dayEnded = null;
        }
    }

    @Override
    public OptionalLong lag() {
        return OptionalLong.of(recordsLeftToday);
    }

    @Override
    public void close() throws IOException {
        client.close();
    }

    /** The records of a log name no columns. */
    private void noteSchema(@Nullable Object pair) {
        if (pair instanceof List<?> parts && parts.size() == 2 && parts.get(1) instanceof Map<?, ?> columns) {
            columnNames.put(
                    String.valueOf(parts.get(0)),
                    columns.keySet().stream().map(String::valueOf).toList());
        }
    }

    /** Somebody may have called {@code .u.end} by hand, and the tickerplant then goes on with the same day. */
    private void beginAnnouncedDay() throws IOException {
        LocalDate day = announced;
        announced = null;
        if (day != null && (logOf(day).isPresent() || !askDate().isBefore(day))) {
            tally = new Tally(plant.assembly(), day, positions);
            moved.putAll(tally.start());
        }
    }

    private Optional<Path> logOf(LocalDate day) {
        return Optional.ofNullable(logs)
                .flatMap(names -> names.of(day))
                .filter(path -> plant.disk().size(path).isPresent());
    }

    private LocalDate askDate() throws IOException {
        if (client.call(".u.d") instanceof LocalDate date) {
            return date;
        }
        throw new IOException("the tickerplant's .u.d is not a date, and its log's name has none");
    }

    /**
     * A tickerplant that was down all day made no log. One that gave rows did, and so did one whose log has been
     * packed.
     */
    private void openLog(LogNames names) throws IOException {
        log = null;
        while (tally.day().isBefore(today)) {
            Optional<Path> file = logOf(tally.day());
            if (file.isPresent()) {
                log = new QLog(plant.disk(), file.get());
                return;
            }
            requireLog(names.current());
            if (tally.hasStoredRows() || names.isPutAway(tally.day(), plant.disk())) {
                tally.lose("the log of " + tally.day() + " is missing beside " + names.current()
                        + ", and may have had rows that were never stored");
            } else {
                LOG.warn("there is no log of {} beside {}", tally.day(), names.current());
            }
            beginDay(tally.day().plusDays(1));
        }
        if (recordsLeftToday == 0) {
            moved.putAll(tally.caughtUp());
        } else {
            log = new QLog(plant.disk(), requireLog(names.current()));
        }
    }

    private Path requireLog(Path file) throws IOException {
        if (plant.disk().size(file).isEmpty()) {
            throw new IOException(
                    "the tickerplant's log " + file + " is not there; name its folder in the bus's property logDir");
        }
        return file;
    }

    /** Empty at the end of each log. Damage is an end too, once all before it has been delivered. */
    private Optional<QMessage> nextRecord(QLog reading, boolean allDelivered) throws IOException {
        boolean isToday = tally.day().equals(today);
        Optional<QMessage> next = Optional.empty();
        try {
            next = isToday && recordsLeftToday == 0 ? next : reading.next();
        } catch (Fault damage) {
            if (damage.kind() != Fault.Kind.INPUT) {
                throw damage;
            }
            if (!allDelivered) {
                return next;
            }
            tally.lose(damage.getMessage() + ", so the rest of it cannot be read");
            recordsLeftToday = isToday ? 0 : recordsLeftToday;
        }
        if (next.isPresent()) {
            recordsLeftToday -= isToday ? 1 : 0;
        } else if (!isToday) {
            if (reading.bytesLeft() > 0) {
                LOG.warn(
                        "the last {} bytes of the log of {} are not a whole record, and are left out",
                        reading.bytesLeft(),
                        tally.day());
            }
            Map<String, Long> unused = tally.caughtUp();
            beginDay(tally.day().plusDays(1));
            openLog(requireNonNull(logs));
        } else if (recordsLeftToday > 0) {
            throw new IOException("the tickerplant's log lacks the last " + recordsLeftToday
                    + " of the records that it has published");
        } else {
            log = null;
            moved.putAll(tally.caughtUp());
        }
        return next;
    }

    private void beginDay(LocalDate day) {
        tally = new Tally(plant.assembly(), day, positions);
        moved.putAll(tally.start());
        endDayBefore(day);
    }

    /** Unless an earlier connection has. */
    private void endDayBefore(LocalDate day) {
        LocalDate ended = day.minusDays(1);
        if (positions.getOrDefault(ENDED, Long.MIN_VALUE) < ended.toEpochDay()) {
            dayEnded = ended;
        }
    }
}
