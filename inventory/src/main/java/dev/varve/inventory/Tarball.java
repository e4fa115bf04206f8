package dev.varve.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.Encoder;
import dev.varve.fault.Fault;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * An inventory as a {@code .tgz}. Varve reads {@code catalog.bin}; {@code objects.json} and {@code schemas.json} say
 * the same for people and other programs.
 */
public final class Tarball {
    private static final String CATALOG = "catalog.bin";

    /** Enough for some five million objects. */
    private static final int MOST_ENTRY_BYTES = 1 << 30;

    private static final int MOST_ENTRIES = 16;
    private static final int MOST_PADDING_BYTES = 1 << 20;

    private Tarball() {}

    public static byte[] pack(Inventory inventory, Instant now) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(bytes, 1 << 16))) {
            add(tar, "objects.json", Manifest.of(inventory), now);
            add(tar, "schemas.json", inventory.schemas().getBytes(UTF_8), now);
            add(tar, CATALOG, Encoder.toArray(inventory.seal()), now);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Reads to the end, so that gzip's checksum covers the entries that have none of their own. */
    public static Inventory unpack(String name, byte[] tgz) {
        byte[] catalog = null;
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(tgz), 1 << 16);
                TarArchiveInputStream tar = new TarArchiveInputStream(plain)) {
            int entries = 0;
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (++entries > MOST_ENTRIES || entry.getSize() > MOST_ENTRY_BYTES) {
                    throw notAnInventory(name, "it has too many entries, or one of more than 1 GiB");
                }
                catalog = entry.getName().equals(CATALOG) ? tar.readAllBytes() : catalog;
            }
            plain.readNBytes(MOST_PADDING_BYTES);
        } catch (IOException | IllegalArgumentException e) {
            throw notAnInventory(name, "it is not a whole .tgz");
        }
        if (catalog == null) {
            throw notAnInventory(name, "it has no " + CATALOG);
        }
        return Inventory.unseal(name, ByteBuffer.wrap(catalog).order(ByteOrder.LITTLE_ENDIAN));
    }

    private static Fault notAnInventory(String name, String why) {
        return new Fault(Fault.Kind.CORRUPT, name + " is damaged, or is not an inventory that Varve wrote: " + why);
    }

    private static void add(TarArchiveOutputStream tar, String name, byte[] content, Instant now) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(content.length);
        entry.setModTime(Math.max(0, now.getEpochSecond()) * 1000);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
    }
}
