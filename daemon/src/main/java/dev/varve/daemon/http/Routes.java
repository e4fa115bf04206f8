package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.NodeServices;
import dev.varve.daemon.service.Services;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The routes of a daemon, or of a gateway. */
public final class Routes {
    final List<Route> all = new ArrayList<>();

    /** The route of custom APIs comes last, since it takes any path of two parts. */
    private Routes(Services services, List<List<Route>> own) {
        own.forEach(all::addAll);
        all.add(Route.get(
                "/metrics",
                Role.READ,
                exchange -> exchange.context()
                        .contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(services.meters().scrape().getBytes(UTF_8))));
        all.add(Route.get("/openapi.json", null, exchange -> exchange.reply(openApi())));
        all.addAll(QueryRoutes.routes(services));
    }

    public static Routes ofDaemon(NodeServices services, BiConsumer<String, String> logLevel) {
        return new Routes(
                services,
                List.of(
                        new PublishRoutes(services).routes(),
                        new AdminRoutes(logLevel).routes(),
                        new WatchRoutes(services).routes(),
                        new SignalRoutes(services).routes(),
                        new ShardRoutes(services).routes(),
                        new SubscriptionRoutes(services).routes(),
                        new ParameterRoutes(services).routes()));
    }

    /** It is ready once it knows of every shard. One that is down must not take the others out of service. */
    public static Routes ofGateway(Services services, BooleanSupplier knowsAllShards) {
        return new Routes(
                services,
                List.of(List.of(
                        Route.get("/health", null, exchange -> WatchRoutes.probe(exchange, true, "")),
                        Route.get(
                                "/ready",
                                null,
                                exchange -> WatchRoutes.probe(
                                        exchange, knowsAllShards.getAsBoolean(), "some shards are not yet known")))));
    }

    private Object openApi() throws IOException {
        Map<?, ?> document = (Map<?, ?>) new Load(LoadSettings.builder()
                        .setMaxAliasesForCollections(Integer.MAX_VALUE)
                        .build())
                .loadFromString(new String(WatchRoutes.resource("openapi.yaml"), UTF_8));
        Map<?, ?> paths = (Map<?, ?>) requireNonNull(document.get("paths"));
        paths.keySet()
                .removeIf(path -> all.stream().noneMatch(route -> route.path().equals(path)));
        return document;
    }
}
