package dev.varve.daemon;

import dev.varve.daemon.access.Access;
import dev.varve.daemon.access.Tls;
import dev.varve.daemon.gateway.Gateway;
import dev.varve.daemon.http.HttpServer;
import dev.varve.daemon.http.Origins;
import dev.varve.daemon.http.Routes;
import dev.varve.daemon.qipc.QServer;
import dev.varve.daemon.service.NodeServices;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP and q servers of a daemon or a gateway. Closing them closes their services. */
public final class Servers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Servers.class);

    /** Where to listen. A port of 0 is any that is free, and q is served only if it has one. */
    public record Address(String host, int port, OptionalInt qPort) {
        public static final int USUAL_PORT = 8080;
    }

    private final Services services;
    private final Deque<Runnable> running = new ArrayDeque<>();
    private final URI url;
    private final OptionalInt qPort;

    /** {@code start} is run once both listen. */
    private Servers(
            Services services, Routes routes, Address address, Map<String, String> environment, Runnable start) {
        this.services = services;
        try {
            Optional<SSLContext> tls = Tls.of(environment);
            InetAddress host = resolve(address.host());
            requireGuarded(host, tls, environment);
            HttpServer http = new HttpServer(
                    services,
                    routes,
                    new InetSocketAddress(host, address.port()),
                    tls,
                    Origins.of(address.host(), host, environment));
            running.push(http::close);
            url = http.url();
            if (address.qPort().isPresent()) {
                QServer q = new QServer(
                        services, new InetSocketAddress(host, address.qPort().getAsInt()), tls);
                running.push(q::close);
                qPort = OptionalInt.of(q.port());
            } else {
                qPort = OptionalInt.empty();
            }
            start.run();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Returns when the database has recovered. {@code logLevel} takes a logger's name and a level. */
    static Servers ofDaemon(
            NodeServices services,
            Address address,
            Map<String, String> environment,
            BiConsumer<String, String> logLevel) {
        return new Servers(services, Routes.ofDaemon(services, logLevel), address, environment, services::open);
    }

    /** Returns when each daemon has been tried once. */
    public static Servers ofGateway(Gateway gateway, Address address, Map<String, String> environment) {
        return new Servers(
                gateway, Routes.ofGateway(gateway, gateway::knowsAllShards), address, environment, gateway::start);
    }

    public URI url() {
        return url;
    }

    public OptionalInt qPort() {
        return qPort;
    }

    /** Where they listen. */
    @Override
    public String toString() {
        return url + (qPort.isPresent() ? " and q port " + qPort.getAsInt() : "");
    }

    /** Answers the requests under way, and ends queries. */
    @Override
    public void close() {
        try (services) {
            services.drain();
            while (!running.isEmpty()) {
                running.pop().run();
            }
        }
    }

    private void requireGuarded(InetAddress host, Optional<SSLContext> tls, Map<String, String> environment) {
        if (host.isLoopbackAddress()) {
            return;
        }
        if (services.access().isOpen() && !Access.isWaivedBy(environment.getOrDefault("KXI_AUTH_DISABLED", ""))) {
            throw Fault.request("other machines can reach " + host.getHostAddress()
                    + "; set VARVE_TOKENS, VARVE_TOKENS_FILE or VARVE_OIDC_ISSUER, or else KXI_AUTH_DISABLED=1");
        }
        if (!services.access().isOpen() && tls.isEmpty()) {
            LOG.warn(
                    "tokens cross the network in the clear; set VARVE_TLS_CERT and VARVE_TLS_KEY, unless a proxy does that");
        }
    }

    private static InetAddress resolve(String host) {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new Fault(
                    Fault.Kind.REQUEST, "--host: " + Visible.excerpt(host) + " is not an address or a known name", e);
        }
    }
}
