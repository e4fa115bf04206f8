package dev.varve.daemon.http;

import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Listening;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.formats.text.Visible;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the routes, after checking who asks. */
public final class HttpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

    /** For Jetty's own work, beside a thread for each connection. */
    private static final int SPARE_THREADS = 16;

    private static final int BUFFER_BYTES = 64 << 10;
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
            "X-Content-Type-Options", "nosniff",
            "Cache-Control", "no-store");

    private final Services services;
    private final Origins origins;
    private final Javalin app;
    private final URI url;

    public HttpServer(
            Services services, Routes routes, InetSocketAddress address, Optional<SSLContext> tls, Origins origins) {
        this.services = services;
        this.origins = origins;
        app = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.startup.startupWatcherEnabled = false;
            config.http.compressionStrategy = CompressionStrategy.NONE;
            config.http.prefer405over404 = true;
            QueuedThreadPool threads = new QueuedThreadPool(services.bounds().connections() + SPARE_THREADS, 4);
            threads.setName("varve-http");
            config.jetty.threadPool = threads;
            config.jetty.addConnector((server, http) -> connector(server, http, address, tls));
            routes.all.forEach(route -> {
                config.routes.addHttpHandler(route.method(), route.path(), context -> serve(route, context));
                if (route.method().equals(HandlerType.GET)) {
                    config.routes.addHttpHandler(HandlerType.HEAD, route.path(), context -> serve(route, context));
                }
            });
            config.routes.exception(
                    HttpResponseException.class,
                    (failure, context) ->
                            new Exchange(context, services).refuse(noRoute(failure.getStatus(), context), Map.of()));
        });
        try {
            app.start();
        } catch (RuntimeException e) {
            throw Listening.failed(address, e);
        }
        String host = address.getAddress().isAnyLocalAddress()
                ? "localhost"
                : address.getAddress().getHostAddress();
        url = URI.create((tls.isPresent() ? "https://" : "http://") + (host.contains(":") ? "[" + host + "]" : host)
                + ":" + app.port());
    }

    public URI url() {
        return url;
    }

    @Override
    public void close() {
        app.stop();
    }

    static Refusal noRoute(int status, Context context) {
        return new Refusal(
                status,
                "there is no route for " + context.method() + " " + Visible.excerpt(context.path())
                        + "; /openapi.json lists them");
    }

    private void serve(Route route, Context context) {
        HEADERS.forEach(context::header);
        try (Exchange exchange = new Exchange(context, services)) {
            try (Services.Visit visit = services.visit()) {
                if (services.access().isOpen()) {
                    origins.check(context.header("Host"), context.header("Origin"));
                }
                if (route.role() != null) {
                    services.access().check(exchange.token()).require(route.role());
                    exchange.allowParameters(route.parameters());
                }
                route.handler().handle(exchange);
            } catch (IOException | InterruptedException e) {
                LOG.debug("a client of {} has gone: {}", route.path(), e.toString());
                exchange.refuse(new Refusal(Refusal.BAD_REQUEST, "the connection failed"), Map.of());
            } catch (RuntimeException | OutOfMemoryError e) {
                exchange.refuse(Refusal.of(e), Map.of());
            }
        }
    }

    private Connector connector(
            Server server, HttpConfiguration http, InetSocketAddress address, Optional<SSLContext> tls) {
        http.setSendServerVersion(false);
        http.setOutputBufferSize(BUFFER_BYTES);
        http.setOutputAggregationSize(BUFFER_BYTES);
        http.setRequestHeaderSize(2 * http.getRequestHeaderSize());
        List<ConnectionFactory> layers = new ArrayList<>();
        tls.ifPresent(context -> {
            SslContextFactory.Server factory = new SslContextFactory.Server();
            factory.setSslContext(context);
            http.addCustomizer(new SecureRequestCustomizer(false));
            layers.add(new SslConnectionFactory(factory, HttpVersion.HTTP_1_1.asString()));
        });
        layers.add(new HttpConnectionFactory(http));
        ServerConnector connector = new ServerConnector(server, 1, 1, layers.toArray(ConnectionFactory[]::new)) {
            @Override
            protected void configure(Socket socket) {
                super.configure(socket);
                refuseIfTooMany(socket, getConnectedEndPoints().size());
            }
        };
        connector.setHost(address.getAddress().getHostAddress());
        connector.setPort(address.getPort());
        connector.setAcceptQueueSize(services.bounds().connections());
        connector.setIdleTimeout(Bounds.TRANSFER.toMillis());
        services.meters()
                .gauge(
                        "varve.connections",
                        () -> connector.getConnectedEndPoints().size(),
                        "protocol",
                        "http");
        return connector;
    }

    private void refuseIfTooMany(Socket socket, int connected) {
        if (connected >= services.bounds().connections()) {
            services.meters().refused("http", Refusal.UNAVAILABLE);
            Listening.close(socket);
        }
    }
}
