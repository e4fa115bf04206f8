package dev.varve.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Folders;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** JSON Lines in two files, the older of which is dropped when the newer is full. Thread-safe. */
public final class BoundedLog {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Disk disk;
    private final Path newer;
    private final Path older;
    private final int mostBytes;
    private boolean unsynced;

    /** {@code mostBytes} is for both files together. */
    public BoundedLog(Disk disk, Path folder, String name, int mostBytes) {
        this.disk = disk;
        this.newer = folder.resolve(name + ".jsonl");
        this.older = folder.resolve(name + ".old.jsonl");
        this.mostBytes = mostBytes;
    }

    public synchronized void add(Map<String, ?> record) {
        byte[] line = (JSON.valueToTree(record) + "\n").getBytes(UTF_8);
        if (disk.size(newer).orElse(0) > Math.max(0, mostBytes / 2 - line.length)) {
            sync();
            disk.rename(newer, older);
        }
        boolean isNew = disk.size(newer).isEmpty();
        if (isNew) {
            Folders.create(disk, Folders.parent(newer));
        }
        try (DiskFile file = isNew ? disk.create(newer) : disk.edit(newer)) {
            // A crash or a full disk may have left part of a line.
            if (file.size() > 0 && tail(file, 1)[0] != '\n') {
                file.write(file.size(), ByteBuffer.wrap(new byte[] {'\n'}));
            }
            file.write(file.size(), ByteBuffer.wrap(line));
        }
        unsynced = true;
    }

    public synchronized void sync() {
        if (unsynced && disk.size(newer).isPresent()) {
            try (DiskFile file = disk.edit(newer)) {
                file.sync();
            }
            disk.syncFolder(Folders.parent(newer));
        }
        unsynced = false;
    }

    /** The whole records within so many bytes of the end, oldest first. */
    public synchronized List<Map<String, Object>> last(int bytes) {
        byte[] second = tail(newer, bytes);
        return Stream.of(tail(older, bytes - second.length), second)
                .flatMap(text -> new String(text, UTF_8).lines())
                .flatMap(line -> parse(line).stream())
                .toList();
    }

    private byte[] tail(Path path, int bytes) {
        return disk.read(path)
                .map(file -> {
                    try (file) {
                        return tail(file, bytes);
                    }
                })
                .orElse(new byte[0]);
    }

    private static byte[] tail(DiskFile file, int bytes) {
        long size = file.size();
        ByteBuffer end = ByteBuffer.allocate((int) Math.min(size, bytes));
        file.read(size - end.capacity(), end);
        return end.array();
    }

    private static Optional<Map<String, Object>> parse(String line) {
        try {
            return line.startsWith("{")
                    ? Optional.of(JSON.readValue(line, new TypeReference<>() {}))
                    : Optional.empty();
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }
}
