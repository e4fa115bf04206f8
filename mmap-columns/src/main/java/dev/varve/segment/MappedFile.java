package dev.varve.segment;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.memory.Buffer;
import dev.varve.vector.Search;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** A file mapped in windows of whole extents, each of which is checked before it is first handed out. Thread-safe. */
final class MappedFile implements AutoCloseable {
    private final Disk disk;
    private final Path path;
    private final OptionalLong fingerprint;
    private final FileMap map;
    private final List<Disk.Mapping> windows = new ArrayList<>();
    private final ByteBuffer[] extents;

    /** Threads race on this harmlessly: at worst an extent is checked twice. */
    private final boolean[] checked;

    MappedFile(Disk disk, Path folder, FileMap map, long windowBytes) {
        this.path = folder.resolve(map.name());
        this.disk = disk;
        this.fingerprint = disk.fingerprint(path);
        this.map = map;
        this.extents = new ByteBuffer[map.extents().size()];
        this.checked = new boolean[map.extents().size()];
        requireLength(disk.size(path).orElseThrow(() -> Fault.corrupt(path, "it is missing")));
        try {
            for (int first = 0; first < map.extents().size(); ) {
                first = mapWindow(disk, first, windowBytes);
            }
            extent(0);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    int mappings() {
        return windows.size();
    }

    ByteBuffer extent(int index) {
        if (!checked[index]) {
            // The checksum's machine code would not survive a mapping that has lost its file's end.
            disk.size(path).ifPresent(this::requireLength);
            if (Envelope.checksum(extents[index]) != map.extents().get(index).checksum()) {
                String bytes = "bytes " + map.extents().get(index).start() + " to "
                        + map.extents().get(index).end();
                throw Fault.corrupt(
                        path,
                        index == 0
                                ? "its header is wrong, or it is another segment's file"
                                : bytes + " do not match their checksum");
            }
            checked[index] = true;
        }
        return extents[index];
    }

    /** Whether it has been written to since it was mapped. One that has been deleted still has its bytes. */
    boolean hasChanged() {
        OptionalLong now = disk.fingerprint(path);
        return now.isPresent() && !now.equals(fingerprint);
    }

    void checkAll() {
        for (int index = 0; index < map.extents().size(); index++) {
            extent(index);
        }
    }

    @Override
    public void close() {
        windows.forEach(Disk.Mapping::close);
    }

    private int mapWindow(Disk disk, int first, long windowBytes) {
        long base = map.extents().get(first).start();
        int end = Search.first(
                first + 1,
                map.extents().size(),
                extent -> map.extents().get(extent).end() - base > windowBytes);
        Disk.Mapping window =
                disk.map(path, base, Math.toIntExact(map.extents().get(end - 1).end() - base));
        windows.add(window);
        for (int extent = first; extent < end; extent++) {
            int from = (int) (map.extents().get(extent).start() - base);
            extents[extent] = Buffer.slice(
                    window.bytes(), from, (int) (map.extents().get(extent).end() - base) - from);
        }
        return end;
    }

    private void requireLength(long size) {
        if (size != map.length()) {
            throw Fault.corrupt(path, "it has " + size + " bytes, and " + map.length() + " were written");
        }
    }
}
