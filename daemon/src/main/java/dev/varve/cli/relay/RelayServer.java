package dev.varve.cli.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.Listening;
import dev.varve.event.Caller;
import dev.varve.fault.Fault;
import dev.varve.spec.AssemblySpec;
import dev.varve.work.Workers;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs other processes' commands in this one. */
public final class RelayServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RelayServer.class);
    private static final int MOST_COMMANDS = 32;
    private static final int GREETING_MILLIS = 2_000;
    private static final int FRAME_BYTES = 64 << 10;

    /** Returns the exit code. Paths are relative to {@code folder}. */
    public interface Commands {
        int run(Terminal terminal, Path folder, List<String> arguments);
    }

    private final AssemblySpec assembly;
    private final Commands commands;
    private final ServerSocket listener;
    private final Doorway door;
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();

    public RelayServer(AssemblySpec assembly, Commands commands) {
        this.assembly = assembly;
        this.commands = commands;
        try {
            listener = new ServerSocket(0, MOST_COMMANDS, InetAddress.getLoopbackAddress());
            door = new Doorway(listener.getLocalPort(), UUID.randomUUID().toString());
            door.write(assembly);
        } catch (IOException e) {
            throw Fault.io("write", Doorway.file(assembly), e);
        }
        CompletableFuture<?> unused = Workers.inBackground(this::accept);
    }

    /** A command that has not reached its commit fails, and so stores nothing. */
    @Override
    public void close() {
        Listening.close(listener);
        for (Socket socket : open) {
            Listening.close(socket::shutdownInput);
        }
        Listening.close(() -> Files.deleteIfExists(Doorway.file(assembly)));
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket socket = listener.accept();
                if (open.size() < MOST_COMMANDS) {
                    open.add(socket);
                    CompletableFuture<?> unused = Workers.inBackground(() -> serve(socket));
                } else {
                    socket.close();
                }
            } catch (IOException e) {
                Listening.pauseUnlessClosed(listener);
            }
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(GREETING_MILLIS);
            if (!MessageDigest.isEqual(Doorway.readBytes(in), door.secret().getBytes(UTF_8))) {
                return;
            }
            socket.setSoTimeout(0);
            send(out, Doorway.IN, frame -> {});
            Path folder = Path.of(Doorway.readText(in));
            Map<String, String> environment = Map.of(ProgressBars.DELAY, Doorway.readText(in));
            List<String> arguments = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                arguments.add(Doorway.readText(in));
            }
            PrintStream err = new PrintStream(output(out, Doorway.ERR), true, UTF_8);
            Lock reading = new ReentrantLock();
            Terminal terminal = new Terminal(input(in, reading, out), output(out, Doorway.OUT), err, environment);
            int code =
                    Caller.during(() -> hasLeft(socket, in, reading), () -> commands.run(terminal, folder, arguments));
            send(out, Doorway.EXIT, frame -> frame.writeInt(code));
        } catch (IOException e) {
            LOG.debug("a relayed command has lost its caller: {}", e.toString());
        } finally {
            open.remove(socket);
        }
    }

    /** A caller sends nothing unasked, so anything but silence is the end of its connection. */
    private static boolean hasLeft(Socket socket, InputStream in, Lock reading) {
        if (!reading.tryLock()) {
            return false;
        }
        try {
            socket.setSoTimeout(1);
            try {
                return in.read() < 0;
            } finally {
                socket.setSoTimeout(0);
            }
        } catch (IOException e) {
            return !(e instanceof SocketTimeoutException);
        } finally {
            reading.unlock();
        }
    }

    /** Only the caller's word ends it, so a caller that is killed never passes for the end of a file. */
    private static InputStream input(DataInputStream in, Lock reading, DataOutputStream out) {
        return new InputStream() {
            private InputStream piece = InputStream.nullInputStream();
            private boolean ended;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (piece.available() == 0 && !ended) {
                    reading.lock();
                    try {
                        send(out, Doorway.IN, frame -> {});
                        piece = new ByteArrayInputStream(Doorway.readBytes(in));
                    } finally {
                        reading.unlock();
                    }
                    ended = piece.available() == 0;
                }
                return piece.read(into, offset, length);
            }
        };
    }

    private static OutputStream output(DataOutputStream out, int kind) {
        return new OutputStream() {
            @Override
            public void write(int one) throws IOException {
                write(new byte[] {(byte) one}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; done += FRAME_BYTES) {
                    int from = done;
                    send(
                            out,
                            kind,
                            frame -> Doorway.writeBytes(
                                    frame, bytes, offset + from, Math.min(FRAME_BYTES, length - from)));
                }
            }
        };
    }

    private interface Body {
        void writeTo(DataOutputStream frame) throws IOException;
    }

    private static void send(DataOutputStream out, int kind, Body body) throws IOException {
        synchronized (out) {
            out.writeByte(kind);
            body.writeTo(out);
            out.flush();
        }
    }
}
