package dev.varve.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Map;
import java.util.Objects;

/** A command's standard streams and environment. Text is UTF-8, whatever the locale. */
public record Terminal(InputStream in, OutputStream out, PrintStream err, Map<String, String> environment) {

    /** Something that can be written to a stream, which it leaves open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** {@link System#out} would hide a full disk. */
    public static Terminal ofProcess() {
        return new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                System.getenv());
    }

    /** Writes to standard output. If its reader has gone, as {@code head} does, the rest is dropped without a word. */
    public void write(Content content) {
        try {
            content.writeTo(out);
            out.flush();
        } catch (IOException e) {
            if (!isClosedPipe(e)) {
                throw new Fault(Fault.Kind.IO, "cannot write to standard output: " + e.getMessage(), e);
            }
        }
    }

    public void print(String text) {
        write(stream -> stream.write(text.getBytes(UTF_8)));
    }

    public void println(String line) {
        print(line + "\n");
    }

    public void warn(String message) {
        error("warning: " + message);
    }

    public void error(String message) {
        err.print("varve: " + message + "\n");
    }

    public void trace(Throwable failure) {
        failure.printStackTrace(err);
    }

    /** Java gives no error number, and the system's words depend on the locale, so this breaks a pipe to learn them. */
    private static boolean isClosedPipe(IOException failure) {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException closed) {
            return Objects.equals(closed.getMessage(), failure.getMessage());
        }
    }
}
