package dev.varve.cli.files;

import dev.varve.cli.terminal.Terminal;
import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A file that is being written, and is afterwards whole or else as it was. */
public final class OutputFile implements Closeable {
    public static final Path STANDARD_OUTPUT = Path.of("-");

    private static final Path DESCRIPTORS = Path.of("/dev/fd");

    private final Path file;

    /** Null for a device, a pipe or an open descriptor, whose reader would never see a new file. */
    private final @Nullable Path draft;

    private final FileChannel channel;

    OutputFile(Path path) throws IOException {
        boolean exists = Files.exists(path);
        if (exists && (!Files.isRegularFile(path) || path.startsWith(DESCRIPTORS))) {
            file = path;
            draft = null;
            channel = FileChannel.open(path, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
            return;
        }
        file = exists ? path.toRealPath() : path.toAbsolutePath();
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        draft = file.resolveSibling(".varve-" + UUID.randomUUID() + ".part");
        draft.toFile().deleteOnExit();
        channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (exists && posix != null) {
            Files.setPosixFilePermissions(draft, posix.readAttributes().permissions());
        }
    }

    public static void write(Path path, Terminal terminal, Terminal.Content content) {
        if (path.equals(STANDARD_OUTPUT) || path.equals(Path.of("/dev/stdout"))) {
            terminal.write(content);
            return;
        }
        try (OutputFile output = new OutputFile(path)) {
            content.writeTo(output.stream());
            output.publish();
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    OutputStream stream() {
        return Channels.newOutputStream(channel);
    }

    /** Puts what has been written in the file's place, durably. */
    void publish() throws IOException {
        if (draft != null) {
            channel.force(false);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            new LocalDisk().syncFolder(Folders.parent(file));
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
