package dev.varve.integration;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a folder, and a cluster there to start. */
abstract class ClusterTest {
    static final String COUNT = "{'table':'trade','agg':[['n','count','size']]}";

    @TempDir
    Path folder;

    Cluster cluster;

    @BeforeEach
    final void prepare() {
        cluster = new Cluster(folder);
    }

    @AfterEach
    final void stop() {
        cluster.close();
    }

    /** A trade of each size, on a day of January. */
    static Client publish(Client daemon, int day, long... sizes) {
        daemon.post(
                        "/publish/trade",
                        LongStream.of(sizes)
                                .mapToObj(size -> Cluster.trade("2026-01-0" + day + "T10:00:00", "A", 1, size))
                                .collect(joining()))
                .ok();
        return daemon;
    }

    /** In order, of a query of trades that has some more arguments. */
    static List<Long> sizes(Client server, String arguments) {
        return server.rows("{'table':'trade','sortCols':'size'" + arguments + "}").findValues("size").stream()
                .map(JsonNode::asLong)
                .toList();
    }

    static String refusal(Client server, String arguments, int status) {
        return server.post("/data", "{'table':'trade'" + arguments + "}").refusal(status);
    }
}
