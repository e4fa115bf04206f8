package dev.varve.daemon.qipc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Listening;
import dev.varve.formats.kdb.QMessage;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * One client's socket. One thread reads, and any may write. A transfer that has begun must end in time, or it is
 * closed.
 */
final class Line {
    private static final Duration HANDSHAKE = Duration.ofSeconds(10);
    private static final int MOST_HANDSHAKE_BYTES = 16 << 10;

    private interface Transfer<T> {
        T run() throws IOException;
    }

    private final Socket socket;
    private final ScheduledExecutorService deadlines;
    private final InputStream in;
    private final OutputStream out;
    private int capability;

    /** As in kdb+, only for another machine; and also for a client that compresses what it sends. */
    private volatile boolean compresses;

    Line(Socket socket, Optional<SSLContext> tls, ScheduledExecutorService deadlines) throws IOException {
        this.socket = socket;
        this.deadlines = deadlines;
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        Socket layer = tls.isEmpty() ? socket : tls.get().getSocketFactory().createSocket(socket, null, true);
        this.in = new BufferedInputStream(layer.getInputStream(), 1 << 16);
        this.out = layer.getOutputStream();
    }

    String peer() {
        return socket.getInetAddress().getHostAddress() + ":" + socket.getPort();
    }

    /**
     * Reads {@code user:password}, and gives the password. A line break shows a browser, which a page may have sent
     * here.
     */
    String readPassword() throws IOException {
        ByteArrayOutputStream greeting = new ByteArrayOutputStream();
        within(HANDSHAKE, () -> {
            for (int next = in.read(); next != 0; next = in.read()) {
                if (next < 0 || next == '\n' || greeting.size() > MOST_HANDSHAKE_BYTES) {
                    throw new IOException("it is not a q client");
                }
                greeting.write(next);
            }
            return true;
        });
        String text = greeting.toString(UTF_8);
        int last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
        capability = last < ' ' ? Math.min(last, QMessage.CAPABILITY) : 0;
        return text.substring(text.indexOf(':') + 1, text.length() - (last < ' ' ? 1 : 0));
    }

    void welcome() throws IOException {
        compresses = capability > 0 && !socket.getInetAddress().isLoopbackAddress();
        write(ByteBuffer.wrap(new byte[] {(byte) capability}));
    }

    /** Waits for a message to start. False if the client has left instead. */
    boolean awaitMessage() throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    /** Whether the next message has started to arrive. */
    boolean isReady() throws IOException {
        return in.available() > 0;
    }

    QMessage read(int mostBytes, IntConsumer admission) throws IOException {
        QMessage message = within(Bounds.TRANSFER, () -> QMessage.read(in, mostBytes, admission))
                .orElseThrow(EOFException::new);
        if (message.packing() == QMessage.Packing.COMPRESSED) {
            compresses = true;
        }
        return message;
    }

    void send(QMessage.Kind kind, @Nullable Object value) throws IOException {
        write(QMessage.encode(kind, value, compresses ? QMessage.Packing.COMPRESSED : QMessage.Packing.PLAIN));
    }

    void close() {
        Listening.close(socket);
    }

    private synchronized void write(ByteBuffer message) throws IOException {
        within(Bounds.TRANSFER, () -> {
            out.write(message.array(), message.arrayOffset(), message.limit());
            return true;
        });
    }

    private <T> T within(Duration time, Transfer<T> transfer) throws IOException {
        Future<?> deadline = deadlines.schedule(this::close, time.toMillis(), TimeUnit.MILLISECONDS);
        try {
            return transfer.run();
        } finally {
            deadline.cancel(false);
        }
    }
}
