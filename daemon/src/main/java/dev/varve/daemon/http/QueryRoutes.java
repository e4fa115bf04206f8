package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Extensions;
import dev.varve.daemon.service.Headers;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.formats.output.Formulas;
import dev.varve.formats.output.OutputFormat;
import dev.varve.query.AnswerReader;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/** KX's {@code getData}, {@code getMeta} and {@code ping}, and custom APIs. */
final class QueryRoutes {
    static final String ARROW = "application/vnd.apache.arrow.stream";

    private static final Map<String, OutputFormat> FORMATS = Map.of(
            ARROW,
            OutputFormat.ARROW,
            "text/csv",
            OutputFormat.CSV,
            "application/x-ndjson",
            OutputFormat.JSONL,
            "application/vnd.apache.parquet",
            OutputFormat.PARQUET);
    private static final Pattern QUALITY = Pattern.compile(";\\s*q=([01](\\.\\d{0,3})?)");

    private QueryRoutes() {}

    static List<Route> routes(Services services) {
        Route.Handler meta = exchange -> answer(exchange, services::meta);
        Route.Handler data = exchange -> call(services, ApiSpec.GET_DATA, exchange);
        Route.Handler custom = exchange -> call(services, customApi(exchange), exchange);
        Route.Handler ping = exchange -> answer(exchange, services::isWhole);
        return List.of(
                Route.post("/data", Role.READ, data, "timeout", "escapeFormulas"),
                Route.post("/kxi/getData", Role.READ, data, "timeout", "escapeFormulas"),
                Route.get("/meta", Role.READ, meta),
                Route.post("/meta", Role.READ, meta),
                Route.post("/kxi/getMeta", Role.READ, meta),
                Route.get("/ping", Role.READ, ping),
                Route.post("/ping", Role.READ, ping),
                Route.post("/kxi/ping", Role.READ, ping),
                Route.post("/{group}/{name}", Role.READ, custom, "timeout", "escapeFormulas"));
    }

    private static String customApi(Exchange exchange) {
        String api = "." + exchange.context().pathParam("group") + "."
                + exchange.context().pathParam("name");
        if (!Extensions.isApiName(api)) {
            throw HttpServer.noRoute(Refusal.NOT_FOUND, exchange.context());
        }
        return api;
    }

    private static void answer(Exchange exchange, Supplier<Object> payload) throws IOException {
        Map<?, ?> unused = exchange.request();
        exchange.replyWithPayload(payload.get());
    }

    /**
     * Nothing is sent before Jetty's buffer is full, so a query that fails before its first rows gets a status that
     * says so.
     */
    private static void call(Services services, String api, Exchange exchange) throws IOException {
        Map<?, ?> arguments = exchange.request();
        Map<Object, Object> options = new HashMap<>(exchange.options());
        exchange.parameter("timeout").ifPresent(millis -> options.put("timeout", millis));
        String type = accepted(Objects.requireNonNullElse(exchange.context().header("Accept"), ""));
        Formulas formulas = exchange.flag("escapeFormulas") ? Formulas.ESCAPE : Formulas.KEEP;
        // A client that has stopped reading would otherwise keep its turn.
        Future<?> cut = exchange.cutOffAfter(
                services.queries().timeout(options.get("timeout")).plusSeconds(1));
        try {
            long unused = services.queries().run(api, arguments, options, exchange::clientHasLeft, answer -> {
                try (BufferAllocator allocator = new RootAllocator();
                        ArrowReader rows = new AnswerReader(answer, allocator)) {
                    exchange.context().contentType(type.startsWith("text/") ? type + "; charset=utf-8" : type);
                    OutputStream out = exchange.context().res().getOutputStream();
                    OutputFormat format = FORMATS.get(type);
                    return format != null
                            ? format.write(rows, formulas, new Held(out))
                            : json(rows, Headers.of(options, Optional.empty()), out);
                }
            });
        } finally {
            cut.cancel(false);
        }
    }

    private static long json(ArrowReader rows, Map<String, Object> header, OutputStream out) throws IOException {
        out.write(("{\"header\":" + JsonText.of(header) + ",\"payload\":").getBytes(UTF_8));
        long count = OutputFormat.writeJsonArray(rows, new Held(out));
        out.write('}');
        return count;
    }

    /** The most wanted of the types that there are, or else JSON. */
    private static String accepted(String accept) {
        return Stream.of(accept.toLowerCase(Locale.ROOT).split(",", -1))
                .sorted(Comparator.comparingDouble(range -> -quality(range)))
                .filter(range -> quality(range) > 0)
                .map(range -> range.split(";", -1)[0].strip())
                .filter(type -> FORMATS.containsKey(type) || type.equals(Exchange.JSON))
                .findFirst()
                .orElse(Exchange.JSON);
    }

    private static double quality(String range) {
        Matcher quality = QUALITY.matcher(range);
        return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
    }

    /** Leaves flushing to Jetty, which then sends a short answer with its length. */
    private static final class Held extends FilterOutputStream {
        Held(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
        }

        @Override
        public void flush() {}
    }
}
