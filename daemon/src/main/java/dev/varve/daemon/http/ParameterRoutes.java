package dev.varve.daemon.http;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Reports;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.parameter.Edition;
import dev.varve.parameter.ParameterStore;
import dev.varve.parameter.Watcher;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads, changes and watches parameters. */
record ParameterRoutes(Services services) {
    private static final String ONE = "/parameters/{name}";

    List<Route> routes() {
        return List.of(
                Route.get(
                        "/parameters",
                        Role.READ,
                        exchange -> exchange.reply(store(exchange).names())),
                Route.get(
                        ONE,
                        Role.READ,
                        exchange -> reply(
                                exchange,
                                store(exchange).get(name(exchange), override(exchange), exchange.number("version"))),
                        "override",
                        "version"),
                Route.of(HandlerType.PUT, ONE, Role.ADMIN, ParameterRoutes::put, "override"),
                Route.of(
                        HandlerType.DELETE,
                        ONE,
                        Role.ADMIN,
                        exchange -> reply(exchange, writable(exchange).delete(name(exchange), override(exchange))),
                        "override"),
                Route.get(
                        ONE + "/overrides",
                        Role.READ,
                        exchange -> exchange.reply(store(exchange).overrides(name(exchange)))),
                Route.get(
                        ONE + "/history",
                        Role.READ,
                        exchange -> exchange.reply(store(exchange).history(name(exchange)).stream()
                                .map(Reports::parameter)
                                .toList())),
                Route.get(ONE + "/events", Role.READ, this::stream, "override"),
                Route.post(
                        ONE + "/republish",
                        Role.ADMIN,
                        exchange -> reply(exchange, store(exchange).republish(name(exchange)))));
    }

    private static void put(Exchange exchange) throws IOException {
        Map<?, ?> request = exchange.request();
        Members.requireKeys(request, List.of("columns", "rows"));
        if (!(request.get("rows") instanceof List<?> rows)) {
            throw Fault.request("the body needs \"rows\", a list of objects");
        }
        if (request.containsKey("columns") && !override(exchange).equals(Edition.DEFAULT)) {
            throw Fault.request("only DEFAULT says what a parameter's columns are");
        }
        reply(
                exchange,
                request.containsKey("columns")
                        ? writable(exchange)
                                .define(
                                        name(exchange),
                                        Edition.typesOf(Members.dictionary("columns", request.get("columns"))),
                                        rows)
                        : writable(exchange).edit(name(exchange), override(exchange), rows));
    }

    private void stream(Exchange exchange) throws IOException, InterruptedException {
        Supplier<List<String>> overrides = exchange.parameter("override")
                .<Supplier<List<String>>>map(one -> () -> List.of(one))
                .orElse(null);
        try (Watcher watcher = store(exchange).watch(name(exchange), overrides);
                EventStream events = new EventStream(exchange, services)) {
            while (events.isOpen()) {
                for (Edition edition : watcher.next(EventStream.LOOK_EVERY)) {
                    events.send("parameter", Reports.parameter(edition));
                }
            }
            events.drop(Optional.empty());
        }
    }

    private static void reply(Exchange exchange, Edition edition) {
        exchange.reply(Reports.parameter(edition));
    }

    private static ParameterStore store(Exchange exchange) {
        return exchange.node().core().parameters();
    }

    private static ParameterStore writable(Exchange exchange) {
        exchange.node().requireWritable();
        return store(exchange);
    }

    private static String name(Exchange exchange) {
        return exchange.context().pathParam("name");
    }

    private static String override(Exchange exchange) {
        return exchange.parameter("override").orElse(Edition.DEFAULT);
    }
}
