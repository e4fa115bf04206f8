package dev.varve.daemon.http;

import static java.util.Objects.requireNonNull;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.NodeServices;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Status, events, health, and the console that shows them. */
record WatchRoutes(NodeServices services) {
    private static final int USUAL_EVENTS = 200;

    List<Route> routes() {
        return List.of(
                Route.get("/status", Role.READ, this::status, "dates"),
                Route.get(
                        "/events",
                        Role.READ,
                        exchange -> exchange.reply(services.events((int) Math.min(
                                Integer.MAX_VALUE, exchange.number("limit").orElse(USUAL_EVENTS)))),
                        "limit"),
                Route.get(
                        "/health",
                        null,
                        exchange -> probe(
                                exchange,
                                services.trouble().isEmpty(),
                                "ingest has stopped; /status and the log say why")),
                Route.get(
                        "/ready",
                        null,
                        exchange -> probe(
                                exchange, services.isWhole(), "the database is recovering, or ingest has stopped")),
                page("/", "console.html", "text/html"),
                page("/console.css", "console.css", "text/css"),
                page("/console.js", "console.js", "text/javascript"),
                page("/charts.js", "charts.js", "text/javascript"),
                page("/icon.svg", "icon.svg", "image/svg+xml"));
    }

    private void status(Exchange exchange) {
        Map<String, @Nullable Object> status = exchange.node().reports().status();
        if (exchange.flag("dates")) {
            status.put("dates", exchange.node().reports().dates());
        }
        exchange.reply(status);
    }

    /** Anybody may ask, so it gives no detail. */
    static void probe(Exchange exchange, boolean isWell, String otherwise) {
        exchange.context().status(isWell ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
        exchange.reply(Map.of("status", isWell ? "ok" : otherwise));
    }

    private static Route page(String path, String file, String type) {
        return Route.get(
                path,
                null,
                exchange ->
                        exchange.context().contentType(type + "; charset=utf-8").result(resource(file)));
    }

    static byte[] resource(String name) throws IOException {
        try (InputStream in = requireNonNull(WatchRoutes.class.getResourceAsStream(name))) {
            return in.readAllBytes();
        }
    }
}
