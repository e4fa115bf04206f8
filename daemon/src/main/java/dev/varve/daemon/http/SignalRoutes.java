package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.access.Grant;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.daemon.service.Sessions;
import dev.varve.daemon.service.Signals;
import dev.varve.daemon.service.StatusJson;
import dev.varve.daemon.service.Subscriber;
import dev.varve.fault.Fault;
import dev.varve.formats.text.ValueText;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Signals as server-sent events. The daemon never calls a client back, so none can point it at a third party. */
record SignalRoutes(Services services) {
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final int LOOKS_BETWEEN_COMMENTS = 60;

    List<Route> routes() {
        return List.of(
                Route.get("/signals", Role.READ, this::stream, "mount", "timeout"),
                Route.post("/signals/ack", Role.READ, SignalRoutes::acknowledge));
    }

    private void stream(Exchange exchange) throws IOException, InterruptedException {
        Supplier<Grant> grant = services.access().session(exchange.token());
        Signals signals = exchange.node().signals();
        try (Subscriber subscriber = signals.register(
                exchange.parameter("mount").orElse(""),
                Duration.ofMillis(exchange.number("timeout").orElse(0)))) {
            exchange.context().contentType("text/event-stream; charset=utf-8");
            OutputStream out = exchange.context().res().getOutputStream();
            send(
                    "registered",
                    StatusJson.object(
                            "id",
                            subscriber.id().toString(),
                            "timeout",
                            subscriber.timeout().toMillis(),
                            "mounts",
                            signals.status().stream()
                                    .map(Signals.Signal::fields)
                                    .toList()),
                    out);
            for (long look = 1; subscriber.ended().isEmpty() && !exchange.clientHasLeft(); look++) {
                Optional<Signals.Signal> signal = subscriber.next(LOOK_EVERY);
                grant.get().require(Role.READ);
                if (signal.isPresent()) {
                    send(signal.get().name(), signal.get().fields(), out);
                } else if (look % LOOKS_BETWEEN_COMMENTS == 0) {
                    write(":\n\n", out);
                }
            }
            send("dropped", Map.of("cause", subscriber.ended().orElse("")), out);
        }
    }

    private static void acknowledge(Exchange exchange) throws IOException {
        Map<?, ?> request = exchange.request();
        Sessions.requireKeys(request, List.of("id", "ts"));
        Subscriber subscriber = exchange.node()
                .signals()
                .subscriber(String.valueOf(request.get("id")))
                .orElseThrow(() ->
                        new Refusal(Refusal.NOT_FOUND, "there is no subscriber of that id; it may have been dropped"));
        try {
            subscriber.acknowledge(Instant.ofEpochSecond(
                    0, ValueText.parseTime(ColumnType.TIMESTAMP, String.valueOf(request.get("ts")), ZoneOffset.UTC)));
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.REQUEST, "ts: " + e.getMessage(), e);
        }
        exchange.reply(Map.of());
    }

    private static void send(String event, Object data, OutputStream out) throws IOException {
        write("event: " + event + "\ndata: " + JsonText.of(data) + "\n\n", out);
    }

    private static void write(String text, OutputStream out) throws IOException {
        out.write(text.getBytes(UTF_8));
        out.flush();
    }
}
