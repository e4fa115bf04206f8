package dev.varve.archive;

import dev.varve.backup.Copies;
import dev.varve.disk.Disk;
import dev.varve.disk.ReadableFile;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.log.LogReader;
import dev.varve.objects.ObjectStore;
import dev.varve.policy.Store;
import dev.varve.store.ObjectClients;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A journal's closed files in an object store, byte for byte. Their keys say all that a history shows, so that takes one listing.
 *
 * <pre>
 * &lt;timeline&gt;/&lt;first position&gt;_&lt;last&gt;_&lt;first time&gt;_&lt;last&gt;.journal    times in nanoseconds since 1970
 * &lt;timeline&gt;/&lt;position&gt;.change    the record of a load or a delete
 * &lt;timeline&gt;/&lt;position&gt;.void      says that it changed nothing
 * </pre>
 */
record Archive(Store.Remote location, ObjectClients clients, Disk disk) {
    private static final Logger LOG = LoggerFactory.getLogger(Archive.class);
    private static final Pattern KEY = Pattern.compile(
            "(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})/(\\d{18})_(\\d{18})_(-?\\d{1,19})_(-?\\d{1,19})\\.journal");
    private static final int PIECE_BYTES = 8 << 20;

    static String keyOf(JournalFile file) {
        return String.format(
                Locale.ROOT,
                "%s/%018d_%018d_%d_%d.journal",
                file.timeline(),
                file.first(),
                file.last(),
                Entry.nanosOf(file.firstTime()),
                Entry.nanosOf(file.lastTime()));
    }

    static String changeKey(UUID timeline, long position) {
        return String.format(Locale.ROOT, "%s/%018d.change", timeline, position);
    }

    static String voidKey(UUID timeline, long position) {
        return String.format(Locale.ROOT, "%s/%018d.void", timeline, position);
    }

    /** Stores a file, or with none an empty object. */
    void put(String key, @Nullable Path path) {
        try (ObjectStore.Upload upload = store().upload(location.key(key))) {
            if (path != null) {
                Copies.read(disk, path, upload::write);
            }
            upload.commit();
        }
    }

    /** Removes what an upload that was cut short may have left. A bucket that allows no deletes keeps it. */
    void clear(String key) {
        try {
            store().delete(location.key(key));
        } catch (Fault fault) {
            LOG.debug("an earlier upload could not be cleared: {}", fault.getMessage());
        }
    }

    List<JournalFile> list() {
        List<JournalFile> files = new ArrayList<>();
        if (clients.isMade(location)) {
            String prefix = location.prefix().isEmpty() ? "" : location.prefix() + "/";
            store().list(prefix, object -> {
                Matcher key = KEY.matcher(object.key().substring(prefix.length()));
                if (key.matches()) {
                    files.add(new JournalFile(
                            UUID.fromString(key.group(1)),
                            Long.parseLong(key.group(2)),
                            Long.parseLong(key.group(3)),
                            Instant.ofEpochSecond(0, Long.parseLong(key.group(4))),
                            Instant.ofEpochSecond(0, Long.parseLong(key.group(5))),
                            object.size(),
                            store().describe(object.key()),
                            () -> Optional.of(reader(object))));
                }
            });
        }
        return files;
    }

    Optional<LogReader> open(String key) {
        return clients.isMade(location) ? store().head(location.key(key)).map(this::reader) : Optional.empty();
    }

    private LogReader reader(ObjectStore.Listed object) {
        return new LogReader(store().describe(object.key()), new Remote(store(), object), PIECE_BYTES);
    }

    private ObjectStore store() {
        return clients.client(location);
    }

    private record Remote(ObjectStore store, ObjectStore.Listed object) implements ReadableFile {
        @Override
        public void read(long offset, ByteBuffer into) {
            store.read(
                    object.key(), offset, into.limit((int) Math.min(into.limit(), into.position() + size() - offset)));
        }

        @Override
        public long size() {
            return object.size();
        }

        @Override
        public void close() {}
    }
}
