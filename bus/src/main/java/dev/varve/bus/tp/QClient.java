package dev.varve.bus.tp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.kdb.QMessage;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketOption;
import java.net.SocketTimeoutException;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** A connection to a kdb+ process. For one thread. */
final class QClient implements Closeable {
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final int KEEP_ALIVE_SECONDS = 15;

    private final String node;
    private final int mostBytes;
    private final Socket socket = new Socket();
    private final InputStream in;

    /** What arrived while a call was waiting for its answer. */
    private final Queue<QMessage> early = new ArrayDeque<>();

    QClient(String node, String credentials, int mostBytes) throws IOException {
        this.node = node;
        this.mostBytes = mostBytes;
        try {
            int colon = node.lastIndexOf(':');
            socket.connect(
                    new InetSocketAddress(node.substring(0, colon), Integer.parseInt(node.substring(colon + 1))),
                    TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            // A quiet tickerplant cannot otherwise be told from one whose machine has gone.
            socket.setKeepAlive(true);
            for (SocketOption<Integer> option :
                    List.of(ExtendedSocketOptions.TCP_KEEPIDLE, ExtendedSocketOptions.TCP_KEEPINTERVAL)) {
                if (socket.supportedOptions().contains(option)) {
                    socket.setOption(option, KEEP_ALIVE_SECONDS);
                }
            }
            in = new BufferedInputStream(socket.getInputStream(), 1 << 16);
            socket.getOutputStream().write((credentials + (char) QMessage.CAPABILITY + '\0').getBytes(UTF_8));
            if (in.read() < 0) {
                throw new IOException("it refused the user or the password");
            }
        } catch (IOException e) {
            socket.close();
            throw named(e);
        }
    }

    @Nullable
    Object call(String expression) throws IOException {
        try {
            Channels.newChannel(socket.getOutputStream())
                    .write(QMessage.encode(QMessage.Kind.SYNC, expression, QMessage.Packing.PLAIN));
            QMessage message = read();
            for (; message.kind() != QMessage.Kind.RESPONSE; message = read()) {
                early.add(message);
            }
            return message.value();
        } catch (IOException e) {
            throw named(e);
        }
    }

    /** Whether a message has started to arrive. */
    boolean isReady() throws IOException {
        return !early.isEmpty() || in.available() > 0;
    }

    /** Empty if none starts to arrive in time. */
    Optional<QMessage> next(Duration wait) throws IOException {
        try {
            return !early.isEmpty()
                    ? Optional.of(early.remove())
                    : awaitByte(wait) ? Optional.of(read()) : Optional.empty();
        } catch (IOException e) {
            throw named(e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private boolean awaitByte(Duration wait) throws IOException {
        if (isReady()) {
            return true;
        }
        socket.setSoTimeout((int) wait.toMillis());
        try {
            in.mark(1);
            int unused = in.read();
            in.reset();
            return true;
        } catch (SocketTimeoutException e) {
            return false;
        } finally {
            socket.setSoTimeout(TIMEOUT_MILLIS);
        }
    }

    private QMessage read() throws IOException {
        return QMessage.read(in, mostBytes, bytes -> {})
                .orElseThrow(() -> new EOFException("it closed the connection"));
    }

    private IOException named(IOException failure) {
        return new IOException("the tickerplant at " + node + ": " + failure.getMessage(), failure);
    }
}
