package dev.varve.bus.tp;

import dev.varve.bus.Connection;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.spec.AssemblySpec;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Opens subscriptions to the first of an assembly's tickerplants that answers. */
public record Tickerplant(AssemblySpec assembly, Disk disk, int mostMessageBytes, Consumer<LocalDate> endOfDay)
        implements Connection.Opener {
    private static final List<String> PROPERTIES = List.of("user", "password", "logDir");

    /** {@code endOfDay} is given a day once its rows are all stored, and none of the next day is until it returns. */
    public Tickerplant {
        for (String key : assembly.bus().properties().keySet()) {
            if (!PROPERTIES.contains(key)) {
                throw new Fault(
                        Fault.Kind.ASSEMBLY,
                        "a tickerplant's bus has no property " + Visible.excerpt(key) + "; "
                                + Spelling.hint(key, PROPERTIES));
            }
        }
    }

    @Override
    public Connection open(Map<String, Long> positions) throws IOException {
        QClient client = connect(assembly.bus().nodes().iterator());
        try {
            return new Subscription(this, client, positions);
        } catch (IOException | RuntimeException e) {
            client.close();
            throw e;
        }
    }

    private QClient connect(Iterator<String> nodes) throws IOException {
        Map<String, String> properties = assembly.bus().properties();
        try {
            return new QClient(
                    nodes.next(),
                    properties.getOrDefault("user", "varve") + ":" + properties.getOrDefault("password", ""),
                    mostMessageBytes);
        } catch (IOException e) {
            if (!nodes.hasNext()) {
                throw e;
            }
            return connect(nodes);
        }
    }
}
