package dev.varve.daemon.qipc;

import static java.util.Objects.requireNonNull;

import dev.varve.daemon.access.Grant;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Extensions;
import dev.varve.daemon.service.Headers;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Room;
import dev.varve.daemon.service.Services;
import dev.varve.daemon.service.Signals;
import dev.varve.daemon.service.Subscriber;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QMessage;
import dev.varve.formats.kdb.QTable;
import dev.varve.formats.kdb.QWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The functions that one q client may call. For one thread at a time. */
final class Calls implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Calls.class);
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final int MOST_REGISTRATIONS = 8;
    private static final String NO_Q =
            "Varve evaluates no q; call .u.upd, .u.sub, .kxi.getData, .kxi.getMeta, .kxi.ping, .sm.api.register or a custom API, as a list with its arguments";

    interface Work {
        @Nullable
        Object run() throws IOException;
    }

    private final Services services;
    private final Line line;
    private final Supplier<Grant> grant;
    private final Executor threads;
    private final BooleanSupplier hasLeft;
    private final Ticks ticks;
    private final List<Subscriber> subscribers = new ArrayList<>();

    /** The subscribers whose signals must wait for the answer that tells the client of them. */
    private final Queue<Runnable> unstarted = new ArrayDeque<>();

    Calls(Services services, Line line, Supplier<Grant> grant, Executor threads, BooleanSupplier hasLeft) {
        this.services = services;
        this.line = line;
        this.grant = grant;
        this.threads = threads;
        this.hasLeft = hasLeft;
        this.ticks = new Ticks(services, line, grant);
    }

    void require(Role role) {
        grant.get().require(role);
    }

    void take(QMessage message) {
        try (Room.Claim room = services.roomForResults().claim()) {
            answer(message.kind(), () -> call(message, room));
            while (!unstarted.isEmpty()) {
                threads.execute(unstarted.remove());
            }
        } catch (IOException | RuntimeException e) {
            LOG.debug("the q client at {} could not be answered: {}", line.peer(), e.toString());
            line.close();
        }
    }

    /** A failure is a q error. */
    void answer(QMessage.Kind kind, Work work) throws IOException {
        try (Services.Visit visit = services.visit()) {
            Object result = work.run();
            if (kind == QMessage.Kind.SYNC) {
                line.send(QMessage.Kind.RESPONSE, result);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            Refusal refusal = refused(e);
            if (kind == QMessage.Kind.SYNC) {
                line.send(QMessage.Kind.RESPONSE, new QWriter.Failure(refusal.cause()));
            } else {
                LOG.warn("a message from the q client at {} is refused: {}", line.peer(), refusal.cause());
            }
        }
    }

    @Override
    public void close() {
        subscribers.forEach(Subscriber::close);
        ticks.close();
    }

    private @Nullable Object call(QMessage message, Room.Claim room) throws IOException {
        Object value = message.value();
        // An empty call is how publishers make sure that their earlier messages have been dealt with.
        if (value == null || value.equals("") || value.equals("::") || value.equals(List.of())) {
            return null;
        }
        List<?> call = value instanceof List<?> parts
                ? parts
                : Ticks.spelt(value.toString())
                        .orElseGet(() -> List.of(value.toString().replaceFirst("\\[]$", "")));
        Map<?, ?> options = argument(call, 3) instanceof Map<?, ?> given ? given : Map.of();
        return switch (String.valueOf(call.get(0))) {
            case ".kxi.getMeta" -> withHeader(message, call, options, services::meta);
            case ".kxi.ping" -> withHeader(message, call, options, services::isWhole);
            case ".u.sub" -> {
                require(Role.READ);
                yield ticks.subscribe(argument(call, 1), argument(call, 2), unstarted::add);
            }
            case ".sm.api.register" -> register(call);
            case ".sm.api.reloadComplete" -> acknowledge(argument(call, 1));
            case ".sm.api.getStatus" -> status();
            default -> {
                String api = String.valueOf(call.get(0));
                if (!api.equals(ApiSpec.GET_DATA) && !Extensions.isApiName(api)) {
                    throw Fault.request(NO_Q);
                }
                yield withHeader(message, call, options, () -> data(api, call, options, room));
            }
        };
    }

    /** Here a failure is in the header, as at KX. A call that waits for no answer gets it through its callback. */
    private Object withHeader(QMessage message, List<?> call, Map<?, ?> options, Work work) throws IOException {
        Object payload = List.of();
        Optional<Refusal> refusal = Optional.empty();
        try {
            require(Role.READ);
            payload = requireNonNull(work.run());
        } catch (RuntimeException e) {
            refusal = Optional.of(refused(e));
        }
        Map<String, Object> header = Headers.of(options, refusal);
        if (message.kind() != QMessage.Kind.SYNC
                && argument(call, 2) instanceof String callback
                && !callback.isEmpty()) {
            line.send(QMessage.Kind.ASYNC, List.of(new QWriter.Symbol(callback), header, payload));
        }
        return List.of(header, payload);
    }

    private QTable data(String api, List<?> call, Map<?, ?> options, Room.Claim room) throws IOException {
        if (api.equals(ApiSpec.GET_DATA) && !(argument(call, 1) instanceof Map<?, ?>)) {
            throw Fault.request("getData takes a dictionary, with at least the key table");
        }
        Map<?, ?> arguments = Members.dictionary("the arguments", argument(call, 1));
        return services.queries().run(api, arguments, options, hasLeft, answer -> {
            QTable table = new QTable(
                    answer.columns(), answer.zone(), services.bounds().resultBytes());
            answer.forEach(block -> {
                long before = table.bytes();
                table.add(block.vecs());
                room.add(table.bytes() - before);
            });
            return table;
        });
    }

    /** Takes a mount, a timeout or whether to wait at all, and a callback. */
    private Object register(List<?> call) {
        require(Role.READ);
        if (!(argument(call, 1) instanceof String subject)
                || !(argument(call, 3) instanceof String callback)
                || callback.isEmpty()) {
            throw Fault.request("register takes a mount or _prtnEnd, a timeout, and the name of a callback");
        }
        if (subscribers.size() == MOST_REGISTRATIONS) {
            throw Fault.request("a connection may register " + MOST_REGISTRATIONS + " times at most");
        }
        Node node = services.node();
        if (!(argument(call, 2) == null
                || argument(call, 2) instanceof Duration
                || argument(call, 2) instanceof Boolean)) {
            throw Fault.request("register's timeout is a timespan, or a boolean");
        }
        Duration timeout = argument(call, 2) instanceof Duration given && !given.isNegative()
                ? given
                : Objects.equals(argument(call, 2), true)
                        ? node.assembly().settings().reloadTimeout()
                        : Duration.ZERO;
        Subscriber subscriber = node.signals().register(subject, timeout);
        subscribers.add(subscriber);
        unstarted.add(() -> forward(subscriber, new QWriter.Symbol(callback)));
        Map<String, Object> last = new LinkedHashMap<>();
        node.signals().status().stream()
                .filter(signal -> signal.subject().equals(subject))
                .forEach(signal -> last.putAll(signal.fields()));
        last.put("timeout", subscriber.timeout());
        return last;
    }

    private @Nullable Object acknowledge(@Nullable Object ts) {
        if (!(ts instanceof LocalDateTime time)) {
            throw Fault.request("reloadComplete takes the ts of a reload");
        }
        subscribers.forEach(subscriber -> subscriber.acknowledge(time.toInstant(ZoneOffset.UTC)));
        return null;
    }

    private Object status() {
        require(Role.READ);
        return new QWriter.Records(
                List.of("mount", "params"),
                services.node().signals().status().stream()
                        .map(signal -> Map.of("mount", new QWriter.Symbol(signal.subject()), "params", signal.fields()))
                        .toList());
    }

    /** A subscriber that is dropped loses its connection, which is all that would tell it. */
    private void forward(Subscriber subscriber, QWriter.Symbol callback) {
        try {
            while (subscriber.ended().isEmpty()) {
                Optional<Signals.Signal> signal = subscriber.next(LOOK_EVERY);
                if (signal.isPresent()) {
                    require(Role.READ);
                    Map<String, Object> fields =
                            new LinkedHashMap<>(signal.get().fields());
                    fields.put("signal", new QWriter.Symbol(signal.get().name()));
                    line.send(QMessage.Kind.ASYNC, List.of(callback, fields));
                }
            }
        } catch (IOException | InterruptedException | Fault e) {
            LOG.debug("signals to the q client at {} have ended: {}", line.peer(), e.toString());
        }
        line.close();
    }

    private Refusal refused(Throwable failure) {
        Refusal refusal = Refusal.of(failure);
        services.meters().refused("q", refusal.status());
        return refusal;
    }

    private static @Nullable Object argument(List<?> call, int index) {
        return index < call.size() ? call.get(index) : null;
    }
}
