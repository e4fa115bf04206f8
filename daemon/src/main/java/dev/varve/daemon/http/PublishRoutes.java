package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.bus.Depot;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Ingest;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Publishers;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.formats.input.Messages;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.CountUnit;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.Visible;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;

/** Takes rows from publishers. */
record PublishRoutes(Services services) {
    private static final Map<String, Messages.Form> FORMS = Map.of(
            "application/json",
            Messages.Form.JSON,
            "application/x-ndjson",
            Messages.Form.JSON,
            "application/jsonl",
            Messages.Form.JSON,
            "text/csv",
            Messages.Form.CSV,
            "text/tab-separated-values",
            Messages.Form.CSV,
            QueryRoutes.ARROW,
            Messages.Form.ARROW);

    /** What clients send when they are told nothing. */
    private static final Set<String> VAGUE =
            Set.of("", "application/x-www-form-urlencoded", "application/octet-stream", "text/plain");

    List<Route> routes() {
        return List.of(Route.post("/publish/{table}", Role.WRITE, this::publish, "publisher", "seq", "tz", "timeUnit"));
    }

    private void publish(Exchange exchange) throws IOException {
        Ingest ingest = exchange.node().writable();
        String table = exchange.context().pathParam("table");
        Target target = target(ingest, table);
        Optional<String> publisher = exchange.parameter("publisher");
        OptionalLong seq = exchange.number("seq");
        if (publisher.isPresent() != seq.isPresent()) {
            throw Fault.request("publisher and seq go together");
        }
        String[] type = Objects.requireNonNullElse(exchange.context().header("Content-Type"), "")
                .toLowerCase(Locale.ROOT)
                .split("\\s*;\\s*", -1);
        ReadOptions options = options(exchange, type);
        byte[] body = exchange.body(services.bounds().messageBytes());
        try (BufferAllocator allocator = new RootAllocator();
                TableRows rows = new Messages("the body", target, options, allocator)
                        .one(
                                form(type[0], body, options.encoding()),
                                body,
                                services.bounds().messageBytes())) {
            try {
                if (publisher.isEmpty()) {
                    exchange.reply(
                            Members.object("rows", ingest.depot().store(table, rows, Map.of()), "duplicate", false));
                } else {
                    reply(ingest.publishers().publish(publisher.get(), seq.orElseThrow(), table, rows), exchange);
                }
            } catch (BadValue bad) {
                throw rows.located(bad);
            }
        } catch (Fault fault) {
            throw fault.kind() != Fault.Kind.INPUT
                    ? fault
                    : Fault.input(Messages.withoutFlags(
                            String.valueOf(fault.getMessage()).replace("--time-unit", "the parameter timeUnit")));
        }
    }

    private static void reply(Publishers.Receipt receipt, Exchange exchange) {
        if (receipt.outcome() == Publishers.Outcome.OUT_OF_TURN) {
            exchange.refuse(
                    new Refusal(
                            Refusal.CONFLICT,
                            "the publisher's last seq is " + receipt.last() + ", so the next must be "
                                    + (receipt.last() + 1)),
                    Map.of("seq", receipt.last()));
        } else {
            exchange.reply(Members.object(
                    "rows",
                    receipt.rows(),
                    "duplicate",
                    receipt.outcome() == Publishers.Outcome.DUPLICATE,
                    "seq",
                    receipt.last()));
        }
    }

    private static Target target(Ingest ingest, String table) {
        Depot depot = ingest.depot();
        try {
            return depot.target(table);
        } catch (Fault unknown) {
            throw new Refusal(Refusal.NOT_FOUND, String.valueOf(unknown.getMessage()));
        }
    }

    private static Messages.Form form(String type, byte[] body, Charset encoding) throws IOException {
        if (body.length == 0) {
            throw Fault.input("the body is empty");
        }
        if (VAGUE.contains(type)) {
            return Messages.formOf(body, encoding);
        }
        return Optional.ofNullable(FORMS.get(type))
                .orElseThrow(() -> new Refusal(
                        Refusal.WRONG_MEDIA,
                        "the Content-Type is " + Visible.excerpt(type) + ", and must be one of "
                                + String.join(", ", new TreeSet<>(FORMS.keySet()))));
    }

    private static ReadOptions options(Exchange exchange, String[] type) {
        try {
            Charset encoding = Stream.of(type)
                    .filter(part -> part.startsWith("charset="))
                    .map(part ->
                            Charset.forName(part.substring("charset=".length()).replace("\"", "")))
                    .findFirst()
                    .orElse(UTF_8);
            Notation notation = new Notation(
                    exchange.parameter("tz").map(ZoneId::of).orElse(ZoneOffset.UTC),
                    Separators.UNKNOWN,
                    null,
                    exchange.parameter("timeUnit").map(CountUnit::named).orElse(null),
                    null,
                    null,
                    List.of());
            return new ReadOptions(
                    encoding,
                    ReadOptions.CsvShape.UNKNOWN,
                    notation,
                    Map.of(),
                    Map.of(),
                    List.of(),
                    ReadOptions.USUAL_BATCH_ROWS);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new Fault(
                    Fault.Kind.REQUEST,
                    "the charset, tz or timeUnit is not known: " + Visible.escape(String.valueOf(e.getMessage())),
                    e);
        }
    }
}
