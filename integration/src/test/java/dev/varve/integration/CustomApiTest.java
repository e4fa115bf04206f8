package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.kx.c;
import dev.varve.memory.Arena;
import dev.varve.spi.Extension;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CustomApiTest extends ClusterTest {
    private static final String PROBE = """
            import dev.varve.*;
            import dev.varve.spi.*;
            import java.util.*;

            public final class Probe implements Extension {
                public void register(Registry registry) {
                    registry.api(".probe.echo", "", call -> call.table().column("shard", "symbol").column("got", "string")
                                    .row(call.labels().get("shard"), new TreeMap<>(call.arguments()).entrySet().stream()
                                            .map(e -> e + ":" + e.getValue().getClass().getSimpleName()).toList().toString()))
                            .optional("n", "int", "").optional("x", "float", "").optional("syms", "symbols", "")
                            .optional("wait", "timespan", "");
                    registry.api(".probe.sizes", "", call -> {
                        Result.Table sizes = call.table().column("size", "long");
                        for (RowCursor rows = call.cursor(Query.from("trade")); rows.next(); ) {
                            sizes.row(rows.longValue("size"));
                        }
                        return sizes;
                    });
                    registry.api(".probe.fail", "", call -> switch ((String) call.arguments().get("how")) {
                        case "argument" -> throw new IllegalArgumentException("no such desk");
                        case "bug" -> throw new ArithmeticException("/ by zero");
                        case "type" -> call.table().column("n", "long").row("text");
                        case "query" -> call.result(Query.from("trades"));
                        case "differ" -> call.table().column(call.labels().get("shard"), "long");
                        default -> null;
                    }).required("how", "symbol", "");
                    registry.api(".probe.overflow", "", call -> call.result(Query.from("trade").aggregate("n", "sum", "size")));
                    registry.aggregation("parts", "", call -> call.table().column("n", "int").row(call.parts().size()));
                    registry.aggregation("again", "", call -> call.defer(".probe.sizes", Map.of(), next ->
                            next.table().column("first", "int").column("then", "int").row(call.parts().size(), next.parts().size())));
                    registry.aggregation("forever", "", Probe::forever);
                    registry.aggregation("careless", "", call -> {
                        try {
                            call.parts().forEach(RowCursor::next);
                        } catch (RuntimeException ignored) {
                        }
                        return call.table().column("n", "int");
                    });
                }

                static Result forever(AggregationCall call) {
                    return call.defer(".probe.echo", Map.of(), Probe::forever);
                }
            }
            """;

    private static Path probe;

    @BeforeAll
    static void build(@TempDir Path jars) throws IOException {
        probe = Jars.of(jars, Extension.class, "Probe", PROBE);
    }

    @Test
    void theManualsApiIsAggregatedOverriddenAndDeferred() throws Exception {
        cluster.environment.put(
                "KXI_CUSTOM_FILE",
                Jars.of(folder, Extension.class, "Desk", Jars.example("custom-apis.md"))
                        .toString());
        Client a = cluster.daemon("a", "shard: a");
        Client b = cluster.daemon("b", "shard: b");
        a.post(
                        "/publish/trade",
                        Cluster.trade("2026-01-05", "A", 1, 100)
                                + Cluster.trade("2026-01-05", "B", 2, 250)
                                + Cluster.trade("2026-01-05", "B", 2, 99))
                .ok();
        b.post("/publish/trade", Cluster.trade("2026-01-06", "A", 3.5, 200)).ok();
        Client gateway = cluster.gateway(a, b);

        assertThat(call(gateway, "/desk/volume", "{'least':100}"))
                .isEqualTo(json("[{'sym':'A','volume':300},{'sym':'B','volume':250}]"));
        assertThat(call(gateway, "/desk/volume", "{'least':100,'startTS':'2026-01-06'}"))
                .isEqualTo(json("[{'sym':'A','volume':200}]"));
        assertThat(call(gateway, "/desk/volume", "{'least':100,'aggFn':'raze'}").findValuesAsText("volume"))
                .containsExactly("100", "250", "200");
        assertThat(call(gateway, "/desk/volume", "{'least':100,'opts':{'aggFn':'busiest'}}"))
                .isEqualTo(json("[{'sym':'A','price':3.5}]"));
        assertThat(call(a, "/desk/volume", "{'least':100,'opts':{'aggFn':'busiest'}}"))
                .isEqualTo(json("[{'sym':'B','price':2.0}]"));
        assertThat(call(gateway, "/data", "{'table':'trade','agg':['sym',['volume','size']],'aggFn':'total'}")
                        .findValuesAsText("volume"))
                .containsExactly("300", "349");

        c q = cluster.q(gateway, "");
        Object[] answer =
                (Object[]) q.k(".desk.volume", Kdb.dictionary("least", 100), "", Kdb.dictionary("aggFn", "busiest"));
        assertThat((double[]) ((c.Flip) answer[1]).at("price")).containsExactly(3.5);
        assertThat(Kdb.cause(q.k(".desk.volum", Kdb.dictionary(), "", Kdb.dictionary())))
                .contains("no API", ".desk.volume");
        assertThat((String[]) ((c.Flip) Kdb.member(((Object[]) q.k(".kxi.getMeta[]"))[1], "api")).at("api"))
                .endsWith(".desk.volume");
        q.close();

        for (Client server : List.of(gateway, a)) {
            JsonNode meta = server.get("/meta").ok().get("payload");
            assertThat(meta.at("/api/3")).isEqualTo(json("""
                    {'api':'.desk.volume','custom':true,'description':'The volume of each symbol, in trades of some size.','aggFn':'total',
                     'params':[{'name':'least','typ':'long','isReq':true,'description':'The smallest size that counts.'}]}"""));
            assertThat(meta.get("agg").findValuesAsText("aggFn")).containsExactly("raze", "busiest", "total");
        }

        b.post("/publish/trade", "{'time':'2026-01-04','price':9,'size':50}").ok();
        assertThat(call(gateway, "/desk/volume", "{'least':50,'endTS':'2026-01-05'}"))
                .isEqualTo(json("[{'sym':null,'volume':50}]"));
        assertThat(call(gateway, "/desk/volume", "{'least':50,'endTS':'2026-01-05','aggFn':'busiest'}"))
                .isEqualTo(json("[{'sym':null,'price':9.0}]"));
    }

    @Test
    void argumentsAreCheckedAndAreTheSameByEitherDoor() throws Exception {
        cluster.environment.put("KXI_CUSTOM_FILE", probe.toString());
        Client gateway = cluster.gateway(cluster.daemon("a", "shard: a"), cluster.daemon("b", "shard: b"));
        String expected =
                "[inputTZ=Asia/Tokyo:String, n=7:Integer, startTS=2026-01-05T00:00:00Z:Instant, syms=[A]:ListN, wait=PT1S:Duration, x=0.1:Double]";

        JsonNode echoed = call(
                gateway,
                "/probe/echo",
                "{'n':'7','x':0.1,'syms':'A','wait':'00:00:01','startTS':'2026.01.05D09:00','inputTZ':'Asia/Tokyo'}");
        assertThat(echoed.findValuesAsText("shard")).containsExactly("a", "b");
        assertThat(echoed.findValuesAsText("got")).containsOnly(expected);
        c q = cluster.q(gateway, "");
        Object[] answer = (Object[]) q.k(
                ".probe.echo",
                Kdb.dictionary(
                        "n",
                        7L,
                        "x",
                        0.1,
                        "syms",
                        new String[] {"A"},
                        "wait",
                        new c.Timespan(1_000_000_000),
                        "startTS",
                        Instant.parse("2026-01-05T09:00:00Z"),
                        "inputTZ",
                        "Asia/Tokyo"),
                "",
                Kdb.dictionary());
        assertThat(new String((char[]) ((Object[]) ((c.Flip) answer[1]).at("got"))[0]))
                .isEqualTo(expected);
        q.close();

        assertThat(gateway.post("/probe/echo", "{'n':1.5}").refusal(400)).contains("'n'", "int");
        assertThat(gateway.post("/probe/echo", "{'n':1e999999999}").refusal(400))
                .contains("'n'", "int");
        assertThat(gateway.post("/probe/echo", "{'sym':'A'}").refusal(400)).contains("'sym'", "'syms'");
        assertThat(gateway.post("/probe/fail").refusal(400)).contains("needs the argument 'how'");
        assertThat(gateway.post("/probe/eco").refusal(404)).contains(".probe.echo");
        assertThat(gateway.post("/probe/echo", "{'aggFn':'part'}").refusal(400)).contains("'parts'");
    }

    @Test
    void aFunctionSeesOnlyTheDatesThatAreAskedOfItsDaemon() throws IOException {
        cluster.environment.put("KXI_CUSTOM_FILE", probe.toString());
        Client archive = publish(publish(cluster.daemon("archive", "shard: a"), 1, 1), 2, 2);
        Client live = publish(publish(cluster.daemon("live", "shard: a"), 2, 2), 3, 3);
        Client gateway = cluster.gateway(archive, live, publish(cluster.daemon("b", "shard: b"), 1, 4));

        assertThat(call(gateway, "/probe/sizes", "").findValuesAsText("size"))
                .containsExactlyInAnyOrder("1", "2", "3", "4");
        assertThat(call(gateway, "/probe/sizes", "{'startTS':'2026-01-02T10:00','endTS':'2026-01-03T10:00'}")
                        .findValuesAsText("size"))
                .containsExactly("2");
        assertThat(call(gateway, "/probe/sizes", "{'aggFn':'again'}")).isEqualTo(json("[{'first':3,'then':3}]"));
        assertThat(call(gateway, "/probe/sizes", "{'aggFn':'again','labels':{'shard':'b'}}"))
                .isEqualTo(json("[{'first':1,'then':1}]"));
        assertThat(call(gateway, "/probe/echo", "{'table':'firm','aggFn':'parts'}"))
                .isEqualTo(json("[{'n':1}]"));
    }

    @Test
    void aFunctionsFailureIsNamedAndLeavesTheDaemonWell() throws IOException {
        cluster.environment.put("KXI_CUSTOM_FILE", probe.toString());
        Client a = publish(cluster.daemon("a", "shard: a"), 1, Long.MAX_VALUE, 1);
        Client gateway = cluster.gateway(a, cluster.daemon("b", "shard: b"));
        long before = Arena.outstandingBytes();

        assertThat(gateway.post("/probe/fail", "{'how':'argument'}").refusal(400))
                .isEqualTo("shard ticks (shard=a): .probe.fail: no such desk");
        assertThat(gateway.post("/probe/fail", "{'how':'bug'}").refusal(500))
                .contains("(shard=a)", ".probe.fail failed", "/ by zero");
        assertThat(a.post("/probe/fail", "{'how':'type'}").refusal(500)).contains("column 'n'", "'text'");
        assertThat(a.post("/probe/fail", "{'how':'null'}").refusal(500)).contains("returned null");
        assertThat(a.post("/probe/fail", "{'how':'query'}").refusal(400)).contains("no table 'trades'");
        assertThat(gateway.post("/probe/fail", "{'how':'differ'}").refusal(500)).contains("[long a]", "[long b]");
        assertThat(gateway.post("/probe/echo", "{'aggFn':'forever'}").refusal(500))
                .contains("deferred more than 64");
        assertThat(gateway.post("/probe/overflow", "{'aggFn':'careless'}").refusal(400))
                .contains("does not fit 64 bits");
        assertThat(sizes(gateway, "")).hasSize(2);
        Served.soon().until(() -> Arena.outstandingBytes() <= before);
    }

    @Test
    void aWrongJarStopsTheStart() throws IOException {
        cluster.environment.put("KXI_CUSTOM_FILE", folder.resolve("missing.jar").toString());
        assertThatThrownBy(() -> cluster.daemon("a", ""))
                .hasMessageContainingAll("KXI_CUSTOM_FILE", "missing.jar", "META-INF/services");

        cluster.environment.put(
                "KXI_CUSTOM_FILE",
                Jars.of(folder, Extension.class, "Probe", PROBE.replace(".probe.echo", ".kxi.getData"))
                        .toString());
        assertThatThrownBy(() -> cluster.daemon("a", ""))
                .hasMessageContainingAll("Probe.jar", "'.kxi.getData' must be named");
    }

    private static JsonNode call(Client server, String path, String arguments) {
        return server.post(path, arguments).ok().get("payload");
    }
}
