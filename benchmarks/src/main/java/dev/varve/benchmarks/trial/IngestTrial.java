package dev.varve.benchmarks.trial;

import dev.varve.Assembly;
import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Goal;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import dev.varve.bus.Pump;
import dev.varve.daemon.Daemon;
import dev.varve.daemon.Servers;
import dev.varve.daemon.service.Node;
import dev.varve.servers.KafkaServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URL;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;

/** Rows a second into a daemon, until the last is durable. The daemon and its clients share this JVM. */
final class IngestTrial {
    private static final String DISCARDING = "a consumer that discards";

    /** The most that stays under a broker's usual limit of 1 MiB a message. */
    private static final int KAFKA_BATCH_ROWS = 16_384;

    private static final String ARROW = "application/vnd.apache.arrow.stream";
    private static final String JSON_LINES = "application/x-ndjson";

    private final Plan plan;
    private final Day day;
    private final Table table = new Table("ingest", List.of(Engine.VARVE.title(), DISCARDING));

    IngestTrial(Plan plan, Day day) {
        this.plan = plan;
        this.day = day;
    }

    Table run() throws Exception {
        try (Day tenth = day.workload().day(day.rows() / 10);
                Day few = day.workload().day(day.rows() / 1000)) {
            try (KafkaServer broker = new KafkaServer()) {
                kafka(
                        "Kafka, Arrow batches of 16,384 rows",
                        day,
                        Topic.filled(broker, "arrow", Wire.arrow(day, KAFKA_BATCH_ROWS)),
                        3e6);
                kafka("Kafka, JSON messages of one row", tenth, Topic.filled(broker, "json", Wire.json(tenth, 1)), 3e5);
            }
            http("HTTP, Arrow batches of 65,536 rows, 2 at once", day, ARROW, Wire.arrow(day, Day.BATCH_ROWS), 2);
            http("HTTP, JSON Lines of 1,000 rows, 4 at once", tenth, JSON_LINES, Wire.json(tenth, 1000), 4);
            http("HTTP, JSON of one row, 16 at once", few, JSON_LINES, Wire.json(few, 1), 16);
        }
        return table;
    }

    /** The topic is full beforehand. Both clocks include starting and connecting. */
    private void kafka(String title, Day sent, Topic topic, double target) throws Exception {
        long[] storing = new long[plan.runs()];
        long[] discarding = new long[plan.runs()];
        for (int run = 0; run < plan.runs(); run++) {
            try (Scratch scratch = plan.newFolder()) {
                Machine.settle();
                long start = System.nanoTime();
                try (Daemon daemon = start(scratch, topic.bus())) {
                    awaitRows(daemon.services().node(), sent.rows());
                    storing[run] = System.nanoTime() - start;
                    examine(daemon, sent);
                }
            }
            discarding[run] = (long) Timings.median(1, topic::discard);
        }
        table.add(
                title,
                Unit.ROWS_A_SECOND,
                new Goal.AtLeast(target, DISCARDING),
                rate(sent, storing),
                rate(sent, discarding));
    }

    private void http(String title, Day sent, String type, List<byte[]> messages, int publishers) throws Exception {
        long[] nanos = new long[plan.runs()];
        for (int run = 0; run < plan.runs(); run++) {
            try (Scratch scratch = plan.newFolder();
                    Daemon daemon = start(scratch, "")) {
                URL route = daemon.url().resolve("/publish/" + Day.TABLE).toURL();
                AtomicInteger next = new AtomicInteger();
                nanos[run] = (long) Timings.median(
                        1,
                        () -> Crowd.start(publishers, () -> {
                                    for (int at = next.getAndIncrement();
                                            at < messages.size();
                                            at = next.getAndIncrement()) {
                                        post(route, type, messages.get(at));
                                    }
                                    return true;
                                })
                                .results());
                examine(daemon, sent);
            }
        }
        table.add(title, Unit.ROWS_A_SECOND, null, rate(sent, nanos));
    }

    /** This client blocks, and so takes less of the shared cores than the newer one. */
    private static void post(URL route, String type, byte[] body) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) route.openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Content-Type", type);
        connection.setFixedLengthStreamingMode(body.length);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(body);
        }
        try (InputStream reply = connection.getInputStream()) {
            reply.transferTo(OutputStream.nullOutputStream());
        }
    }

    private Daemon start(Scratch scratch, String bus) throws IOException {
        Assembly assembly = Assembly.read(VarveStore.assemblyFile(scratch.folder(), day.columns(), bus));
        return Daemon.start(
                Node.Setting.ofWriter(assembly, Map.of("KXI_RT_EVENT_FATAL", "1"), Clock.systemUTC()),
                new Servers.Address("127.0.0.1", 0, OptionalInt.empty()),
                (logger, level) -> {});
    }

    /** A row is counted only when it is durable. */
    private static void awaitRows(Node node, long rows) throws IOException, InterruptedException {
        while (node.database().status().tables().get(0).rows() < rows) {
            Pump.Report report = node.writable().report();
            if (report.failures() > 0) {
                throw new IOException("ingest failed: " + report.cause());
            }
            Thread.sleep(10);
        }
    }

    private static void examine(Daemon daemon, Day sent) throws Exception {
        new Referee(sent::answer)
                .examine(Engine.VARVE, new VarveStore(daemon.services().node().database(), sent));
    }

    private static double rate(Day sent, long[] nanos) {
        return sent.rows() * 1e9 / Timings.median(nanos);
    }
}
