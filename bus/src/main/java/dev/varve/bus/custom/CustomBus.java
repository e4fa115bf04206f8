package dev.varve.bus.custom;

import dev.varve.bus.Connection;
import dev.varve.bus.Delivery;
import dev.varve.bus.Letter;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.spec.BusSpec;
import dev.varve.spi.Message;
import dev.varve.spi.MessageSource;
import dev.varve.spi.SourceContext;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Opens a user's source, from the jar that it is in. */
public final class CustomBus implements Connection.Opener {
    private static final String SOURCE = "custom/";

    private final BusSpec bus;
    private final ServiceLoader.Provider<MessageSource> provider;

    public CustomBus(BusSpec bus, Path jar) {
        this.bus = bus;
        List<ServiceLoader.Provider<MessageSource>> found = PlugIns.in(jar, MessageSource.class, "KXI_RT_LIB", false);
        if (found.size() > 1) {
            throw Fault.request("KXI_RT_LIB: " + jar + " must name one source, and it names " + found.size());
        }
        provider = found.get(0);
    }

    @Override
    public Connection open(Map<String, Long> positions) throws IOException {
        Thread.currentThread().setContextClassLoader(provider.type().getClassLoader());
        Running running;
        try {
            running = new Running(provider.get(), new HashMap<>(positions));
        } catch (ServiceConfigurationError e) {
            throw new IOException(e.getMessage() + ": " + e.getCause(), e);
        }
        try {
            running.source.open(new Context(
                    List.copyOf(bus.topics().keySet()), bus.nodes(), Map.copyOf(bus.properties()), positions));
            return running;
        } catch (IOException | RuntimeException e) {
            running.close();
            throw e;
        }
    }

    private record Context(
            List<String> topics, List<String> nodes, Map<String, String> properties, Map<String, Long> positions)
            implements SourceContext {
        @Override
        public OptionalLong position(String stream) {
            Long position = positions.get(SOURCE + stream);
            return position == null ? OptionalLong.empty() : OptionalLong.of(position);
        }

        @Override
        public String toString() {
            return "SourceContext" + topics;
        }
    }

    private record Running(MessageSource source, Map<String, Long> positions) implements Connection {
        @Override
        public Delivery poll() throws IOException {
            List<Letter> letters = new ArrayList<>();
            try {
                for (Message message : source.poll(WAIT)) {
                    String key = SOURCE + message.stream();
                    Long reached = positions.get(key);
                    if (reached == null || message.position() > reached) {
                        positions.put(key, message.position());
                        letters.add(new Letter(
                                Map.of(key, message.position()),
                                () -> Visible.excerpt(message.stream()) + " at " + message.position(),
                                new Letter.Raw(message.table(), message.content(), null)));
                    }
                }
            } catch (InterruptedException e) {
                throw new IOException("the source was interrupted", e);
            }
            return new Delivery(letters, Map.of());
        }

        @Override
        public void stored() throws IOException {
            source.stored();
        }

        @Override
        public OptionalLong lag() {
            return source.lag();
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
