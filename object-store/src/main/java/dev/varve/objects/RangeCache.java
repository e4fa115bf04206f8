package dev.varve.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ranges of objects on local disk, least recently used out first. Thread-safe, and no call fails: trouble with the disk
 * is a miss. An entry is one file:
 *
 * <pre>
 * name:    digest of the object's name - offset - length .range
 * content: the bytes | CRC32C of the file's name and the bytes (int32)
 * </pre>
 *
 * <p>The checksum is all the protection there is against crashes and other processes, so nothing is synced or locked.
 * Each process counts the folder again whenever it has added a sixteenth of the bound, which is therefore the most by
 * which each further process can exceed it. Entries outlive the process; their order of use does not.
 */
public final class RangeCache implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RangeCache.class);
    private static final String SUFFIX = ".range";
    private static final Pattern ENTRY = Pattern.compile("[0-9a-f]{32}-[0-9]{1,19}-[0-9]{1,10}\\" + SUFFIX);
    private static final int BLOCK_BYTES = 4096;
    private static final int COUNTS_PER_FILL = 16;

    private final Disk disk;
    private final Path folder;
    private final long mostBytes;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** The cost of each entry, in order of use. */
    private final Map<String, Long> entries = new LinkedHashMap<>(16, 0.75f, true);

    private final Set<String> beingWritten = new HashSet<>();
    private long usedBytes;
    private long bytesUntilCount;
    private volatile boolean enabled;

    /** The folder is made by the first {@link #put}. A bound of 0 turns the cache off. */
    public RangeCache(Disk disk, Path folder, long mostBytes) {
        this.disk = disk;
        this.folder = folder.toAbsolutePath();
        this.mostBytes = mostBytes;
        this.enabled = mostBytes > 0;
    }

    /** Fills the buffer if exactly this range was put, and otherwise leaves it alone. */
    public boolean read(String name, long offset, ByteBuffer into) {
        if (!enabled) {
            return false;
        }
        int length = into.remaining();
        String entry = entry(name, offset, length);
        try {
            Optional<DiskFile> found = disk.read(folder.resolve(entry));
            if (found.isEmpty()) {
                return false;
            }
            ByteBuffer stored = ByteBuffer.allocate(length + Integer.BYTES);
            try (DiskFile file = found.get()) {
                file.read(0, stored);
            }
            if (stored.hasRemaining() || stored.getInt(length) != checksum(entry, stored.slice(0, length))) {
                return false;
            }
            into.put(stored.slice(0, length));
            touch(entry);
            return true;
        } catch (Fault e) {
            warn(e);
            return false;
        }
    }

    /** Keeps the remaining bytes, and leaves them unread. */
    public void put(String name, long offset, ByteBuffer bytes) {
        String entry = entry(name, offset, bytes.remaining());
        if (!enabled || cost(entry) > mostBytes) {
            return;
        }
        try {
            if (reserve(entry)) {
                write(entry, bytes);
            }
        } catch (Fault e) {
            warn(e);
        }
    }

    /** Drops every range of an object. */
    public void forget(String name) {
        if (!enabled) {
            return;
        }
        String label = Digests.label(name);
        try {
            disk.list(folder).stream()
                    .filter(file -> file.startsWith(label) && isEntry(file))
                    .forEach(this::remove);
        } catch (Fault e) {
            warn(e);
        }
    }

    /** The entries stay for the next process. */
    @Override
    public void close() {
        enabled = false;
    }

    private void write(String entry, ByteBuffer bytes) {
        boolean written = false;
        try {
            if (!disk.isFolder(folder)) {
                createFolder(folder);
            }
            try (DiskFile file = disk.create(folder.resolve(entry))) {
                file.write(0, bytes.duplicate());
                file.write(bytes.remaining(), ByteBuffer.allocate(Integer.BYTES).putInt(0, checksum(entry, bytes)));
            }
            written = true;
        } finally {
            release(entry);
            if (!written) {
                remove(entry);
            }
        }
    }

    private void createFolder(Path path) {
        if (path.getParent() != null && !disk.isFolder(Folders.parent(path))) {
            createFolder(Folders.parent(path));
        }
        disk.createFolder(path);
    }

    /** Makes room for an entry. False if another thread is writing it, or others being written take all the room. */
    private synchronized boolean reserve(String entry) {
        if (beingWritten.contains(entry)) {
            return false;
        }
        long cost = cost(entry);
        bytesUntilCount -= cost;
        if (bytesUntilCount < 0) {
            count();
        }
        long added = entries.containsKey(entry) ? 0 : cost;
        while (usedBytes + added > mostBytes) {
            Optional<String> eldest = entries.keySet().stream()
                    .filter(other -> !other.equals(entry) && !beingWritten.contains(other))
                    .findFirst();
            if (eldest.isEmpty()) {
                return false;
            }
            remove(eldest.get());
        }
        touch(entry);
        return beingWritten.add(entry);
    }

    private synchronized void release(String entry) {
        beingWritten.remove(entry);
    }

    /** Learns what other processes have added and removed. Their entries count as older than any used here. */
    private void count() {
        List<String> found =
                disk.list(folder).stream().filter(RangeCache::isEntry).toList();
        Set<String> present = new HashSet<>(found);
        present.addAll(beingWritten);
        List<String> known = entries.keySet().stream().filter(present::contains).toList();
        entries.clear();
        usedBytes = 0;
        found.forEach(this::touch);
        known.forEach(this::touch);
        bytesUntilCount = mostBytes / COUNTS_PER_FILL;
    }

    private synchronized void touch(String entry) {
        long cost = cost(entry);
        if (entries.put(entry, cost) == null) {
            usedBytes += cost;
        }
    }

    private synchronized void remove(String entry) {
        disk.delete(folder.resolve(entry));
        Long cost = entries.remove(entry);
        if (cost != null) {
            usedBytes -= cost;
        }
    }

    private void warn(Fault fault) {
        if (warned.compareAndSet(false, true)) {
            LOG.warn("reads from the object store may not be cached: {}", fault.getMessage());
        }
    }

    private static String entry(String name, long offset, int length) {
        return Digests.label(name) + "-" + offset + "-" + length + SUFFIX;
    }

    private static boolean isEntry(String file) {
        return ENTRY.matcher(file).matches();
    }

    /** What an entry takes on disk, in whole blocks. */
    private static long cost(String entry) {
        long length = Long.parseLong(entry, entry.lastIndexOf('-') + 1, entry.length() - SUFFIX.length(), 10);
        return (length + Integer.BYTES + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
    }

    private static int checksum(String entry, ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(entry.getBytes(UTF_8));
        crc.update(bytes.duplicate());
        return (int) crc.getValue();
    }
}
