package dev.varve.catalog;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * How a reader in another process holds a version: by an empty file in {@code catalog/readers} named {@code
 * <version>_<expiry in ms>_<random>.lease}. It holds that version and all later ones. Nothing here is synced, since a
 * reader does not outlive the machine.
 */
final class Leases {
    private static final Pattern NAME = Pattern.compile("(\\d{1,18})_(\\d{1,18})_\\p{XDigit}+\\.lease");

    private final Disk disk;
    private final Path folder;
    private final Clock clock;

    Leases(Disk disk, Path catalogFolder, Clock clock) {
        this.disk = disk;
        this.folder = catalogFolder.resolve("readers");
        this.clock = clock;
    }

    void prepare() {
        disk.createFolder(folder);
    }

    /** Writes a lease, and returns its file. */
    Path take(long version, Duration term) {
        String random = Long.toHexString(ThreadLocalRandom.current().nextLong());
        Path file = folder.resolve(version + "_" + (clock.millis() + term.toMillis()) + "_" + random + ".lease");
        disk.create(file).close();
        return file;
    }

    void drop(Path lease) {
        disk.delete(lease);
    }

    /**
     * The oldest version that a lease holds. Lapsed leases are deleted. A renewal makes a new file and then deletes the
     * old; one listing that overlaps both steps could miss both files, so there are two.
     */
    OptionalLong oldestHeld() {
        long now = clock.millis();
        LongStream.Builder held = LongStream.builder();
        for (int listing = 0; listing < 2; listing++) {
            for (String name : disk.list(folder)) {
                Matcher lease = NAME.matcher(name);
                if (!lease.matches()) {
                    continue;
                }
                if (Long.parseLong(lease.group(2)) >= now) {
                    held.add(Long.parseLong(lease.group(1)));
                } else {
                    drop(folder.resolve(name));
                }
            }
        }
        return held.build().min();
    }
}
