package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.access.Grant;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An answer of server-sent events. Each is sent only if the client's token still allows it. For one thread. */
final class EventStream implements AutoCloseable {
    /** How long to wait for news between calls of {@link #isOpen}. */
    static final Duration LOOK_EVERY = Duration.ofMillis(250);

    /** A comment this often keeps proxies from closing an idle stream. */
    private static final Duration COMMENT_EVERY = Duration.ofSeconds(15);

    interface Data {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Exchange exchange;
    private final Services services;
    private final Supplier<Grant> grant;
    private final OutputStream out;
    private final Runnable leave;
    private long lastWrite = System.nanoTime();

    EventStream(Exchange exchange, Services services) throws IOException {
        this.exchange = exchange;
        this.services = services;
        this.grant = services.access().session(exchange.token());
        this.out = exchange.context().res().getOutputStream();
        this.leave = services.admitStream();
        exchange.context().contentType("text/event-stream; charset=utf-8");
    }

    boolean isOpen() throws IOException {
        grant.get().require(Role.READ);
        if (System.nanoTime() - lastWrite > COMMENT_EVERY.toNanos()) {
            end(":");
        }
        return !services.isStopping() && !exchange.clientHasLeft();
    }

    void send(String event, Object data) throws IOException {
        stream(event, to -> to.write(JsonText.of(data).getBytes(UTF_8)));
    }

    /** The data must have no line break. */
    void stream(String event, Data data) throws IOException {
        grant.get().require(Role.READ);
        out.write(("event: " + event + "\ndata: ").getBytes(UTF_8));
        data.writeTo(out);
        end("");
    }

    /** The last event. With no cause of its own, the daemon is stopping, or nobody is there to read it. */
    void drop(Optional<String> cause) throws IOException {
        send("dropped", Map.of("cause", cause.orElse(Refusal.stopping().cause())));
    }

    @Override
    public void close() {
        leave.run();
    }

    private void end(String text) throws IOException {
        out.write((text + "\n\n").getBytes(UTF_8));
        out.flush();
        lastWrite = System.nanoTime();
    }
}
