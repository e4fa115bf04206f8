package dev.varve.daemon.http;

import dev.varve.change.Feeding;
import dev.varve.change.News;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Services;
import dev.varve.formats.output.OutputFormat;
import dev.varve.query.AnswerReader;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/** A table's changes, as server-sent events. */
record SubscriptionRoutes(Services services) {
    List<Route> routes() {
        return List.of(Route.get("/subscribe/{table}", Role.READ, this::stream, "sym"));
    }

    private void stream(Exchange exchange) throws IOException, InterruptedException {
        try (Feeding feeding = exchange.node()
                        .subscribe(
                                exchange.context().pathParam("table"),
                                exchange.context().queryParams("sym"));
                EventStream events = new EventStream(exchange, services)) {
            events.send("subscribed", Map.of("table", feeding.table().name()));
            while (events.isOpen()) {
                try {
                    if (!feeding.draw(EventStream.LOOK_EVERY, news -> send(news, events))) {
                        return;
                    }
                } catch (IOException gone) {
                    feeding.cutOff();
                    throw gone;
                }
            }
            events.drop(Optional.empty());
        }
    }

    private static void send(News news, EventStream events) throws IOException {
        switch (news.kind()) {
            case DROPPED -> events.drop(Optional.of(news.cause()));
            case END_OF_DAY -> events.send("endOfDay", List.of());
            default ->
                events.stream(news.kind().name().toLowerCase(Locale.ROOT), out -> {
                    try (BufferAllocator allocator = new RootAllocator();
                            ArrowReader rows = new AnswerReader(news.rows(), allocator)) {
                        long unused = OutputFormat.writeJsonArray(rows, new OneLine(out));
                    }
                });
        }
    }

    /** Leaves out the line breaks between rows. JSON has no others. */
    private static final class OneLine extends FilterOutputStream {
        OneLine(OutputStream out) {
            super(out);
        }

        @Override
        public void write(int next) throws IOException {
            write(new byte[] {(byte) next}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int from = offset, to = offset; from < offset + length; from = ++to) {
                while (to < offset + length && bytes[to] != '\n') {
                    to++;
                }
                out.write(bytes, from, to - from);
            }
        }

        @Override
        public void flush() {}
    }
}
