package dev.varve.formats.input;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Lists the files in a zip archive. */
final class Archives {
    private Archives() {}

    /** {@code progress} is told of the stored bytes that are read. */
    static List<Input> entries(Input archive, ZipFile zip, LongConsumer progress) {
        if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("META-INF/manifest.xml") != null) {
            throw Fault.input(archive.name() + " is a workbook or a document; save the sheet as CSV");
        }
        List<Input> entries = new ArrayList<>();
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            String name = archive.name() + "!" + Visible.escape(entry.getName());
            List<String> parts = Stream.of(entry.getName().split("/", -1))
                    .filter(part -> !part.equals("."))
                    .toList();
            if (entry.isDirectory() || !parts.stream().allMatch(part -> Inputs.isWanted(part, name))) {
                continue;
            }
            if (!zip.canReadEntryData(entry)) {
                throw Fault.input(name + " is encrypted, or compressed in a way that is not read; unpack it first");
            }
            Map<String, String> constants = archive.constants();
            for (String folder : parts.subList(0, parts.size() - 1)) {
                constants = Inputs.within(constants, folder);
            }
            double ratio = (double) entry.getCompressedSize() / Math.max(1, entry.getSize());
            Input.Opener opener =
                    () -> new Counting(checked(zip, entry), bytes -> progress.accept((long) (bytes * ratio)));
            entries.add(new Input(name, opener, null, 0, constants, true));
        }
        if (entries.isEmpty()) {
            throw Fault.input("there are no data files in " + archive.name());
        }
        entries.sort(Comparator.comparing(Input::name));
        return entries;
    }

    /** The library leaves the checksum to its caller. */
    private static InputStream checked(ZipFile zip, ZipArchiveEntry entry) throws IOException {
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("it fails its checksum");
                }
                return count;
            }
        };
    }
}
