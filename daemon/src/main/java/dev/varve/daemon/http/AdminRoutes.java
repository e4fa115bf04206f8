package dev.varve.daemon.http;

import dev.varve.Database;
import dev.varve.Move;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Sessions;
import dev.varve.daemon.service.StatusJson;
import dev.varve.fault.Fault;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sessions, the steps of the schedule, snapshots, replicas and the log. */
record AdminRoutes(BiConsumer<String, String> logLevel) {
    private static final int MOST_QUESTION_BYTES = 4096;
    private static final Duration REPLICA_WAIT = Duration.ofSeconds(1);

    List<Route> routes() {
        List<Route> routes = new ArrayList<>(List.of(
                Route.post(
                        "/ingest",
                        Role.ADMIN,
                        exchange -> exchange.reply(sessions(exchange).ingest(exchange.request()))),
                Route.post("/delete", Role.ADMIN, AdminRoutes::delete),
                Route.post("/replica", Role.READ, AdminRoutes::feed),
                Route.post("/snapshot", Role.ADMIN, AdminRoutes::snapshot),
                Route.post(
                        "/eoi",
                        Role.ADMIN,
                        exchange -> step(exchange, database -> {
                            database.endOfInterval();
                            return List.of();
                        })),
                Route.post(
                        "/eod",
                        Role.ADMIN,
                        exchange -> step(exchange, database -> {
                            database.endOfDay();
                            return database.migrate();
                        })),
                Route.post("/migrate", Role.ADMIN, AdminRoutes::migrate, "dryRun"),
                Route.get(
                        "/dead-letters",
                        Role.ADMIN,
                        exchange -> exchange.reply(
                                exchange.node().writable().deadLetters().latest())),
                Route.post("/log", Role.ADMIN, this::log, "level", "logger")));
        for (Sessions.Kind kind : Sessions.Kind.values()) {
            String path = "/" + kind.name().toLowerCase(Locale.ROOT);
            routes.add(Route.get(
                    path,
                    Role.READ,
                    exchange -> exchange.reply(sessions(exchange).all(kind))));
            routes.add(Route.get(
                    path + "/{name}",
                    Role.READ,
                    exchange -> exchange.reply(
                            sessions(exchange).named(kind, exchange.context().pathParam("name")))));
        }
        return routes;
    }

    private static void delete(Exchange exchange) throws IOException {
        Map<String, Object> session = sessions(exchange).delete(exchange.request());
        if ("errored".equals(session.get("status"))) {
            exchange.refuse(new Refusal(Refusal.FAILED, String.valueOf(session.get("error"))), session);
        } else {
            exchange.context().status("completed".equals(session.get("status")) ? HttpStatus.OK : HttpStatus.ACCEPTED);
            exchange.reply(session);
        }
    }

    private static void feed(Exchange exchange) throws IOException {
        exchange.context().contentType("application/octet-stream");
        exchange.node()
                .feed()
                .answer(
                        exchange.body(MOST_QUESTION_BYTES),
                        REPLICA_WAIT,
                        exchange.context().res().getOutputStream());
    }

    private static void snapshot(Exchange exchange) throws IOException {
        Map<?, ?> request = exchange.request();
        Members.requireKeys(request, List.of("name"));
        exchange.node().requireWritable();
        exchange.reply(
                Map.of("path", exchange.node().snapshot(request.get("name")).toString()));
    }

    private static void migrate(Exchange exchange) throws IOException {
        boolean dryRun = exchange.flag("dryRun");
        step(exchange, dryRun ? Database::planMigration : Database::migrate);
    }

    private static void step(Exchange exchange, Function<Database, List<Move>> step) throws IOException {
        if (!exchange.request().isEmpty()) {
            throw Fault.request("this request takes no body");
        }
        exchange.node().requireWritable();
        List<Move> moves = step.apply(exchange.node().database());
        Map<String, @Nullable Object> status =
                StatusJson.of(exchange.node().database().status());
        status.put("moves", moves.stream().map(Move::toString).toList());
        exchange.reply(status);
    }

    private void log(Exchange exchange) {
        String level =
                exchange.parameter("level").orElseThrow(() -> Fault.request("say which level, as in /log?level=debug"));
        String logger = exchange.parameter("logger").orElse("default");
        logLevel.accept(logger, level);
        exchange.reply(Members.object("logger", logger, "level", level.toLowerCase(Locale.ROOT)));
    }

    private static Sessions sessions(Exchange exchange) {
        return exchange.node().writable().sessions();
    }
}
