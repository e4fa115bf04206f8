package dev.varve.daemon.qipc;

import dev.varve.daemon.service.Listening;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.work.Workers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes q connections, each on a thread of its own. */
public final class QServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(QServer.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Services services;
    private final Optional<SSLContext> tls;
    private final ServerSocket listener;
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool(Workers.daemons("varve-q"));
    private final ScheduledThreadPoolExecutor deadlines =
            new ScheduledThreadPoolExecutor(1, Workers.daemons("varve-q-deadlines"));

    public QServer(Services services, InetSocketAddress address, Optional<SSLContext> tls) {
        this.services = services;
        this.tls = tls;
        try {
            listener = new ServerSocket(address.getPort(), services.bounds().connections(), address.getAddress());
        } catch (IOException e) {
            throw Listening.failed(address, e);
        }
        deadlines.setRemoveOnCancelPolicy(true);
        services.meters().gauge("varve.connections", open::size, "protocol", "q");
        threads.execute(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Each connection first stores the updates that it has read. */
    @Override
    public void close() {
        Listening.close(listener);
        threads.shutdown();
        open.forEach(Listening::close);
        try {
            boolean unused = threads.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        deadlines.shutdownNow();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                admit(listener.accept());
            } catch (IOException e) {
                Listening.pauseUnlessClosed(listener);
            }
        }
    }

    private void admit(Socket socket) {
        if (open.size() >= services.bounds().connections()) {
            services.meters().refused("q", Refusal.UNAVAILABLE);
            Listening.close(socket);
            return;
        }
        open.add(socket);
        try {
            threads.execute(() -> serve(socket));
        } catch (RejectedExecutionException stopping) {
            Listening.close(socket);
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            new Conversation(services, new Line(socket, tls, deadlines), threads).run();
        } catch (IOException | RejectedExecutionException e) {
            LOG.debug("a q connection has ended: {}", e.toString());
        } finally {
            open.remove(socket);
        }
    }
}
