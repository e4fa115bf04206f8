package dev.varve.daemon.http;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.daemon.service.Signals;
import dev.varve.daemon.service.Subscriber;
import dev.varve.fault.Fault;
import dev.varve.formats.text.ValueText;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Signals as server-sent events. The daemon never calls a client back, so none can point it at a third party. */
record SignalRoutes(Services services) {

    List<Route> routes() {
        return List.of(
                Route.get("/signals", Role.READ, this::stream, "mount", "timeout"),
                Route.post("/signals/ack", Role.READ, SignalRoutes::acknowledge));
    }

    private void stream(Exchange exchange) throws IOException, InterruptedException {
        Signals signals = exchange.node().signals();
        try (Subscriber subscriber = signals.register(
                        exchange.parameter("mount").orElse(""),
                        Duration.ofMillis(exchange.number("timeout").orElse(0)));
                EventStream events = new EventStream(exchange, services)) {
            events.send(
                    "registered",
                    Members.object(
                            "id",
                            subscriber.id().toString(),
                            "timeout",
                            subscriber.timeout().toMillis(),
                            "mounts",
                            signals.status().stream()
                                    .map(Signals.Signal::fields)
                                    .toList()));
            while (subscriber.ended().isEmpty() && events.isOpen()) {
                Optional<Signals.Signal> signal = subscriber.next(EventStream.LOOK_EVERY);
                if (signal.isPresent()) {
                    events.send(signal.get().name(), signal.get().fields());
                }
            }
            events.drop(subscriber.ended());
        }
    }

    private static void acknowledge(Exchange exchange) throws IOException {
        Map<?, ?> request = exchange.request();
        Members.requireKeys(request, List.of("id", "ts"));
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
}
