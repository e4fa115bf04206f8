package dev.varve.cli.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.spec.AssemblySpec;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/**
 * Where a daemon takes commands: a port on loopback, and the secret that opens it. They are in a file that only the daemon's user
 * can read, so a command can do nothing there that it could not do alone.
 *
 * <pre>
 * command = secret | folder | progress setting | count | argument ...
 * reply   = {'O' or 'E', and bytes for standard output or error | 'I', which asks for bytes of standard input} 'X' exit code
 * </pre>
 */
record Doorway(int port, String secret) {
    static final int OUT = 'O';
    static final int ERR = 'E';
    static final int IN = 'I';
    static final int EXIT = 'X';

    private static final int MOST_BYTES = 1 << 20;

    static Path file(AssemblySpec assembly) {
        return assembly.daemonFolder().resolve("door");
    }

    static Optional<Doorway> read(AssemblySpec assembly) {
        try {
            String[] parts = Files.readString(file(assembly)).strip().split(" ", -1);
            return Optional.of(new Doorway(Integer.parseInt(parts[0]), parts[parts.length - 1]));
        } catch (IOException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    void write(AssemblySpec assembly) throws IOException {
        Path draft = Files.createTempFile(Files.createDirectories(assembly.daemonFolder()), "door", ".new");
        Files.move(
                Files.writeString(draft, port + " " + secret + "\n"), file(assembly), StandardCopyOption.ATOMIC_MOVE);
    }

    static void writeBytes(DataOutputStream out, byte[] bytes, int from, int length) throws IOException {
        out.writeInt(length);
        out.write(bytes, from, length);
    }

    static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        writeBytes(out, bytes, 0, bytes.length);
    }

    static byte[] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > MOST_BYTES) {
            throw new IOException("it is not a command of Varve's");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }

    static String readText(DataInputStream in) throws IOException {
        return new String(readBytes(in), UTF_8);
    }

    @Override
    public String toString() {
        return "port " + port;
    }
}
