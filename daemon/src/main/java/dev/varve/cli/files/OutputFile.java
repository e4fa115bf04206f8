package dev.varve.cli.files;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.varve.cli.terminal.Terminal;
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
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes a result so that a file is whole or else as it was. */
public final class OutputFile {
    public static final Path STANDARD_OUTPUT = Path.of("-");

    private static final Path DESCRIPTORS = Path.of("/dev/fd");

    private OutputFile() {}

    public static void write(Path path, Terminal terminal, Terminal.Content content) {
        if (path.equals(STANDARD_OUTPUT) || path.equals(Path.of("/dev/stdout"))) {
            terminal.write(content);
            return;
        }
        try {
            if (!Files.exists(path)) {
                replace(path, content);
            } else if (Files.isRegularFile(path) && !path.startsWith(DESCRIPTORS)) {
                replace(path.toRealPath(), content);
            } else {
                // A device, a pipe or an open descriptor has a reader that would never see a new file.
                try (OutputStream out = Files.newOutputStream(path, APPEND)) {
                    content.writeTo(out);
                }
            }
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    private static void replace(Path file, Terminal.Content content) throws IOException {
        Path draft = file.resolveSibling(".varve-" + UUID.randomUUID() + ".part");
        draft.toFile().deleteOnExit();
        try (Closeable unused = () -> Files.deleteIfExists(draft);
                FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
            if (Files.exists(file)) {
                keepPermissions(file, draft);
            }
            content.writeTo(Channels.newOutputStream(channel));
            channel.force(false);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static void keepPermissions(Path file, Path draft) throws IOException {
        if (!Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (posix != null) {
            Files.setPosixFilePermissions(draft, posix.readAttributes().permissions());
        }
    }
}
