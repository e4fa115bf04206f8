package dev.varve.archive;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.journal.JournalFiles;
import dev.varve.log.LogHeader;
import dev.varve.log.LogReader;
import dev.varve.policy.Store;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that is left of a database's journal: in its folder, where a restore has set files aside, and in the archive. */
public final class Trail {
    private static final Logger LOG = LoggerFactory.getLogger(Trail.class);

    private final @Nullable Archive archive;
    private final List<JournalFiles> folders = new ArrayList<>();
    private final List<JournalFile> files;
    private final @Nullable Version catalog;

    /** The last change that was played, and how many were. */
    public record Played(long changes, long position, Instant time) {}

    /**
     * {@code catalog} is the database's, if it has one. A local file that cannot be read is left out, with a warning.
     */
    public Trail(AssemblySpec assembly, Disk disk, ObjectClients clients, @Nullable Version catalog) {
        Store.Remote location = assembly.settings().journalArchive();
        this.archive = location == null ? null : new Archive(location, clients, disk);
        this.catalog = catalog;
        Path own = assembly.journalFolder();
        folders.add(new JournalFiles(disk, own));
        disk.list(own).stream()
                .filter(name -> name.startsWith(JournalFiles.SET_ASIDE))
                .forEach(name -> folders.add(new JournalFiles(disk, own.resolve(name))));
        // The local ones are listed first, since a writer moves them to the archive.
        List<JournalFile> local = folders.stream()
                .flatMap(folder -> folder.list().stream().map(folder::startingAt))
                .flatMap(path -> scan(disk, path).stream())
                .toList();
        Map<List<Object>, JournalFile> longest = new HashMap<>();
        Stream.concat(archive == null ? Stream.empty() : archive.list().stream(), local.stream())
                .forEach(file -> longest.merge(
                        List.of(file.timeline(), file.first()),
                        file,
                        (one, other) -> other.last() > one.last() ? other : one));
        files = longest.values().stream()
                .sorted(Comparator.comparing(JournalFile::timeline).thenComparingLong(JournalFile::first))
                .toList();
    }

    /** By timeline, and then by position. */
    public List<JournalFile> files() {
        return files;
    }

    /** The one whose id starts so. With no such start, the database's own, or else the only one. */
    public UUID timeline(String start) {
        if (start.isEmpty() && catalog != null) {
            return catalog.timeline();
        }
        List<UUID> found = files.stream()
                .map(JournalFile::timeline)
                .distinct()
                .filter(id -> id.toString().startsWith(start))
                .toList();
        if (found.size() != 1) {
            throw Fault.request(
                    found.isEmpty()
                            ? "there are no such journal files"
                            : "there are several timelines; name one of " + found);
        }
        return found.get(0);
    }

    /**
     * The files that have some changes, both ends included. Fails unless every one of those is there.
     *
     * @param from may be just past the last change
     */
    public List<JournalFile> covering(UUID timeline, Moment from, Moment until) {
        List<JournalFile> own =
                files.stream().filter(file -> file.timeline().equals(timeline)).toList();
        List<JournalFile> chosen = new ArrayList<>();
        long next = from instanceof Moment.Position first ? first.position() : 0;
        for (JournalFile file : own) {
            if (chosen.isEmpty() && from.sideOf(file.last(), file.lastTime()) < 0) {
                next = from instanceof Moment.Position ? next : file.last() + 1;
                continue;
            }
            boolean ended = until instanceof Moment.Position last
                    ? next > last.position()
                    : !chosen.isEmpty()
                            && until.sideOf(0, chosen.get(chosen.size() - 1).lastTime()) > 0;
            if (ended) {
                return chosen;
            }
            boolean startsWithin = chosen.isEmpty() && from.sideOf(file.first(), file.firstTime()) <= 0;
            if (next > 0 && file.first() != next && !startsWithin) {
                throw lacking(
                        file.first() > next
                                ? "positions " + next + " to " + (file.first() - 1) + " are"
                                : "position " + file.first() + " is in two files, and so is as good as");
            }
            chosen.add(file);
            next = file.last() + 1;
        }
        if (until instanceof Moment.Position last && next <= last.position()) {
            throw lacking("positions " + Math.max(next, 1) + " to " + last.position() + " are");
        }
        return chosen;
    }

    /**
     * As {@link #covering}, for a restore. Finding nothing at all more likely means a wrong location than no changes.
     */
    public void requireReach(UUID timeline, Moment from, Moment until) {
        JournalFile last = files.stream()
                .filter(file -> file.timeline().equals(timeline))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> lacking("all files of timeline " + timeline + " are"));
        List<JournalFile> unused = covering(timeline, from, until);
        if (!until.equals(Moment.END) && until.sideOf(last.last(), last.lastTime()) < 0) {
            LOG.warn(
                    "the last change that is kept was made at {}; any between then and the time asked for are lost",
                    last.lastTime());
        }
    }

    /** Plays changes from the first that is not before one moment, and stops at the first that is after another. */
    public Played play(UUID timeline, Moment from, Moment until, Playback into) {
        Played played = new Played(0, 0, Instant.MIN);
        for (JournalFile file : covering(timeline, from, until)) {
            try (LogReader log = file.opener()
                    .get()
                    .orElseThrow(() -> new Fault(Fault.Kind.IO, file.name() + " has just been removed; try again"))) {
                LogHeader header =
                        log.header(Envelope.JOURNAL).orElseThrow(() -> Fault.corrupt(file.name(), "it has no header"));
                for (long position = file.first(); position <= file.last(); position++) {
                    ByteBuffer payload = log.next();
                    Entry entry = payload == null ? null : Entry.decode(file.name(), payload);
                    if (entry == null
                            || entry.position() != position
                            || !header.owner().equals(timeline)) {
                        throw Fault.corrupt(
                                file.name(), "it does not have position " + position + " of timeline " + timeline);
                    }
                    if (until.sideOf(position, entry.time()) > 0) {
                        return played;
                    }
                    if (played.changes() > 0 || from.sideOf(position, entry.time()) >= 0) {
                        play(timeline, entry, into);
                        played = new Played(played.changes() + 1, position, entry.time());
                    }
                }
            }
        }
        return played;
    }

    private void play(UUID timeline, Entry entry, Playback into) {
        Optional<LogReader> record = entry.kind().isMarker() ? recordOf(timeline, entry) : Optional.empty();
        if (record.isEmpty()) {
            into.append(entry);
            return;
        }
        try (LogReader log = record.get()) {
            ByteBuffer first = log.header(Envelope.JOURNAL)
                    .filter(header -> header.owner().equals(timeline))
                    .map(header -> log.next())
                    .orElseThrow(() -> wrongRecord(log, entry));
            Intent intent = Intent.decode(new Decoder(log.name(), first));
            if (intent instanceof Intent.Loading load) {
                into.load(entry, load, sink -> readRows(log, entry, sink));
            } else {
                readRows(log, entry, part -> {});
                into.delete(entry, (Intent.Deleting) intent);
            }
        }
    }

    /** Empty if it changed nothing. A local record counts only once the catalog says that its change was committed. */
    private Optional<LogReader> recordOf(UUID timeline, Entry marker) {
        long position = marker.position();
        JournalFiles own = folders.get(0);
        Optional<Archive> archived = Optional.ofNullable(archive);
        boolean known = catalog != null && catalog.timeline().equals(timeline);
        long lastChange = known ? requireNonNull(catalog).counter(Counter.LAST_CHANGE) : 0;
        Optional<LogReader> record = own.recordOf(position, lastChange)
                .flatMap(path -> LogReader.open(own.disk(), path))
                .or(() -> archived.flatMap(from -> from.open(Archive.changeKey(timeline, position))));
        if (record.isEmpty()
                && !(known && own.isVoid(position, lastChange))
                && archived.flatMap(from -> from.open(Archive.voidKey(timeline, position)))
                        .map(Trail::closed)
                        .isEmpty()) {
            throw new Fault(
                    Fault.Kind.IO,
                    "the " + marker.kind().name().toLowerCase(Locale.ROOT) + " of table '"
                            + marker.parts().get(0).name() + "' at position " + position + ", made at " + marker.time()
                            + ", is not in the archive" + (archive == null ? ", since journal.archive is not set" : "")
                            + "; only the changes up to position " + (position - 1) + " can be replayed");
        }
        return record;
    }

    private static boolean closed(LogReader log) {
        log.close();
        return true;
    }

    private static void readRows(LogReader log, Entry marker, Consumer<Entry.Part> sink) {
        long position = 0;
        for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
            Entry entry = Entry.decode(log.name(), payload);
            entry.parts().forEach(sink);
            position = entry.position();
        }
        if (position != marker.position()) {
            throw wrongRecord(log, marker);
        }
    }

    private static Fault wrongRecord(LogReader log, Entry marker) {
        return Fault.corrupt(log.name(), "it is not the whole record of position " + marker.position());
    }

    private Fault lacking(String what) {
        return new Fault(
                Fault.Kind.IO,
                what + " missing from the journal"
                        + (archive == null ? ", and journal.archive is not set" : " and from " + archive.location()));
    }

    private static Optional<JournalFile> scan(Disk disk, Path path) {
        try {
            return JournalFile.scan(disk, path).map(JournalFile.Scanned::file);
        } catch (Fault fault) {
            LOG.warn("{}; it is left out", fault.getMessage());
            return Optional.empty();
        }
    }
}
