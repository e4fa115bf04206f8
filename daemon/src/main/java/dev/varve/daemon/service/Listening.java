package dev.varve.daemon.service;

import dev.varve.fault.Fault;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the servers do alike with sockets. */
public final class Listening {
    private static final Logger LOG = LoggerFactory.getLogger(Listening.class);

    private Listening() {}

    public static Fault failed(InetSocketAddress address, Exception failure) {
        Throwable root = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .reduce((outer, inner) -> inner)
                .orElse(failure);
        return new Fault(
                Fault.Kind.IO,
                "cannot listen on " + address.getHostString() + " at port " + address.getPort() + ": "
                        + root.getMessage(),
                failure);
    }

    /** Nothing more could be done about a failure. */
    public static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("a socket did not close: {}", e.toString());
        }
    }

    /** After a failure to accept, as when there are no descriptors left, which would otherwise make a server spin. */
    public static void pauseUnlessClosed(ServerSocket listener) {
        LockSupport.parkNanos(listener.isClosed() ? 0 : Duration.ofMillis(100).toNanos());
    }
}
