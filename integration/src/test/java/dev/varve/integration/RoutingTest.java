package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.daemon.gateway.Addresses;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class RoutingTest extends ClusterTest {
    private static final String MOUNTS = """
            mounts:
              rdb: {type: stream, partition: none}
              idb: {type: local, partition: ordinal, baseURI: db/idb}
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements: {dap: {instances: {today: {mountList: [rdb, idb]}, past: {mountName: hdb}}}}
            """;

    @Test
    void labelsAndScopeChooseTheShards() throws IOException {
        Client us = publish(cluster.daemon("us", "region: us, desk: 1"), 1, 1);
        Client eu = publish(cluster.daemon("eu", "region: eu, desk: 1"), 1, 2);
        Client fx = publish(
                cluster.daemon("fx", "name: fx\nlabels: {region: eu, desk: 2}\n" + Cluster.TABLES, null, null, 0),
                1,
                3);
        us.post("/eod").ok();
        Client gateway = cluster.gateway(us, eu, fx);

        assertThat(sizes(gateway, "")).containsExactly(1L, 2L, 3L);
        assertThat(sizes(gateway, ",'labels':{'region':'eu'}")).containsExactly(2L, 3L);
        assertThat(sizes(gateway, ",'labels':{'region':['eu','us'],'desk':1}")).containsExactly(1L, 2L);
        assertThat(sizes(gateway, ",'region':'us'")).containsExactly(1L);
        assertThat(sizes(gateway, ",'scope':{'assembly':'fx'}")).containsExactly(3L);
        assertThat(sizes(gateway, ",'scope':{'assembly':'ticks','tier':'hdb'}")).containsExactly(1L);
        assertThat(sizes(gateway, ",'startTS':'2026-01-02','endTS':'2026-01-01'"))
                .isEmpty();
        assertThat(gateway.rows("{'table':'trade','limit':-1}").findValuesAsText("size"))
                .as("ties go by the shard's name")
                .containsExactly("1");
        assertThat(refusal(gateway, ",'labels':{'region':['us','euu']}", 400)).contains("'euu'", "'eu'");
        assertThat(refusal(gateway, ",'labels':{'regoin':'us'}", 400)).contains("'regoin'", "'region'");
        assertThat(refusal(gateway, ",'labels':{'region':'us','desk':2}", 400))
                .contains("no daemon has", "fx (desk=2, region=eu)");
        assertThat(refusal(gateway, ",'scope':{'tier':'hbd'}", 400)).contains("'hbd'", "hdb");
        assertThat(refusal(gateway, ",'groupBy':'smy'", 400)).isEqualTo(refusal(us, ",'groupBy':'smy'", 400));
        assertThat(refusal(gateway, ",'filter':['>','size','x']", 400))
                .endsWith(refusal(us, ",'filter':['>','size','x']", 400));
        assertThat(gateway.post("/data", "{'table':'trades'}").refusal(400)).contains("'trades'", "'trade'");

        cluster.stop(fx);
        assertThat(sizes(gateway, ",'labels':{'desk':'1'}")).containsExactly(1L, 2L);
        assertThat(refusal(gateway, "", 503))
                .isEqualTo("shard fx (desk=2, region=eu) cannot be read: " + fx.url() + " cannot be connected to");
    }

    @Test
    void aTableThatIsNotShardedIsReadOnce() throws IOException {
        Client a = publish(cluster.daemon("a", "shard: a"), 1, 1);
        Client b = publish(cluster.daemon("b", "shard: b"), 1, 2);
        Client gateway = cluster.gateway(a, b);
        a.post("/publish/firm", "{'sym':'A','sector':'mines'}").ok();
        for (int turn = 0; turn < 6; turn++) {
            assertThat(gateway.column("firm", "sector"))
                    .as("from the shard that has it")
                    .containsExactly("mines");
        }
        b.post("/publish/firm", "{'sym':'A','sector':'mines'}").ok();
        a.post("/publish/note", "{'text':'one'}").ok();
        b.post("/publish/note", "{'text':'two'}").ok();

        assertThat(gateway.column("firm", "sector")).containsExactly("mines");
        assertThat(gateway.column("note", "text")).containsExactly("one", "two");
        assertThat(gateway.rows("{'table':'trade','groupBy':'firm.sector','agg':[['size','sum','size']]}"))
                .isEqualTo(json("[{'firm.sector':'mines','size':3}]"));

        cluster.stop(a);
        assertThat(gateway.column("firm", "sector")).containsExactly("mines");
        assertThat(gateway.post("/data", "{'table':'note'}").refusal(503)).contains("(shard=a)");
    }

    @Test
    void anArchiveAndALiveDatabaseEachAnswerForTheirDates() throws IOException {
        Client archive = cluster.daemon("archive", "region: us");
        Client live = cluster.daemon("live", "region: us");
        Client gateway = cluster.gateway(archive, live);
        publish(publish(publish(archive, 1, 10, 11), 2, 20), 3, 30);
        publish(publish(publish(live, 1, 10), 3, 30), 5, 50);

        assertThat(sizes(gateway, "")).containsExactly(10L, 11L, 20L, 30L, 50L);
        assertThat(gateway.rows(COUNT)).isEqualTo(json("[{'n':5}]"));

        cluster.stop(archive);
        assertThat(sizes(gateway, ",'startTS':'2026-01-03'")).containsExactly(30L, 50L);
        assertThat(refusal(gateway, "", 503))
                .contains(
                        "(region=us)",
                        archive.url() + " cannot be",
                        live.url() + " has only 1 of the 2 rows of 2026-01-01");
    }

    @Test
    void aCutOverWithinADateDividesIt() throws IOException {
        Client archive = cluster.daemon("archive", "region: us");
        Client live = cluster.daemon("live", "region: us");
        Client between = cluster.daemon("between", "region: us");
        Map.of(archive, List.of(0, 1, 2, 3, 4), between, List.of(3, 4, 5, 6), live, List.of(13, 14))
                .forEach((daemon, hours) -> hours.forEach(hour -> daemon.post(
                                "/publish/trade",
                                Cluster.trade("2026-02-01T" + (hour < 10 ? "0" : "") + hour + ":00:00", "A", 1, hour))
                        .ok()));
        Client gateway = cluster.gateway(archive, between, live);

        assertThat(sizes(gateway, "")).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 13L, 14L);
        assertThat(sizes(gateway, ",'startTS':'2026-02-01T12:00:00'")).containsExactly(13L, 14L);
        cluster.stop(live);
        assertThat(refusal(gateway, "", 503))
                .contains(live.url() + " cannot be", archive.url() + " lacks some rows of 2026-02-01");
    }

    @Test
    void aKeyedTableIsNotReadFromACopyThatHasLess() throws IOException {
        Client ahead = cluster.daemon("ahead", "region: us");
        Client behind = cluster.daemon("behind", "region: us");
        ahead.post("/publish/firm", "[{'sym':'A'},{'sym':'B'}]").ok();
        behind.post("/publish/firm", "{'sym':'A'}").ok();
        Client gateway = cluster.gateway(ahead, behind);
        for (int turn = 0; turn < 12; turn++) {
            assertThat(gateway.column("firm", "sym")).containsExactly("A", "B");
        }
    }

    @Test
    void aReplicaThatIsKnownToLackRowsDoesNotAnswer() throws IOException {
        Client primary = publish(cluster.daemon("primary", "region: us"), 1, 1);
        String assembly = "name: ticks\nlabels: {region: us}\n" + Cluster.TABLES;
        Client replica = cluster.daemon("replica", assembly, null, primary.url(), 0);
        soon().until(() -> replica.stored() == 1);
        cluster.stop(replica);
        publish(primary, 2, 2);

        Client informed = cluster.gateway(Addresses.listed(List.of(primary.url(), replica.url())), OptionalInt.of(1));
        cluster.stop(primary);
        cluster.daemon("replica", assembly, null, primary.url(), replica.url().getPort());

        soon().untilAsserted(() -> assertThat(refusal(informed, "", 503))
                .contains(replica.url() + " has only 0 of the 1 rows of 2026-01-02"));
        assertThat(sizes(informed, ",'endTS':'2026-01-02'")).containsExactly(1L);
    }

    @Test
    void readersOfDifferentMountsGiveEachRowOnceWhileItMoves() throws Exception {
        String assembly = "name: ticks\n" + Cluster.TABLES + MOUNTS;
        Client writer = publish(cluster.daemon("db", assembly, null, null, 0), 1, 1);
        writer.post("/eod").ok();
        publish(writer, 5, 2);
        Client today = cluster.daemon("db", assembly, "today", null, 0);
        Client past = cluster.daemon("db", assembly, "past", null, 0);
        Client gateway = cluster.gateway(today, past);
        String asked = "varve_query_seconds_count{outcome=\"completed\"}";

        assertThat(sizes(gateway, "")).containsExactly(1L, 2L);
        soon().until(() -> today.metric(asked) == 1 && past.metric(asked) == 1);
        assertThat(sizes(gateway, ",'scope':{'dap':'past'}")).containsExactly(1L);

        publish(writer, 1, 3);
        assertThat(sizes(gateway, "")).as("with a late row").containsExactly(1L, 2L, 3L);
        CompletableFuture<?> moving = CompletableFuture.runAsync(
                () -> List.of("/eoi", "/eod").forEach(step -> writer.post(step).ok()));
        do {
            assertThat(sizes(gateway, "")).containsExactly(1L, 2L, 3L);
        } while (!moving.isDone());
        moving.get();
        assertThat(sizes(gateway, "")).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aReplicaStandsByUntilItsPrimaryHasGone() throws IOException {
        Client primary = publish(cluster.daemon("primary", "region: us"), 1, 1);
        Client replica = cluster.daemon(
                "replica", "name: ticks\nlabels: {region: us}\n" + Cluster.TABLES, null, primary.url(), 0);
        Client gateway = cluster.gateway(primary, replica);
        for (long size = 2; size < 8; size++) {
            publish(primary, 1, size);
            assertThat(sizes(gateway, "")).hasSize((int) size);
        }
        assertThat(replica.metric("varve_query_seconds_count{outcome=\"completed\"}"))
                .isNaN();
        soon().until(() -> replica.stored() == 7);

        cluster.stop(primary);
        assertThat(sizes(gateway, "")).hasSize(7);
        assertThat(gateway.post("/ping").ok().get("payload").asBoolean()).isTrue();
    }

    @Test
    void aDaemonThatHasNeverAnsweredMayBeAShard() throws IOException {
        Client a = publish(cluster.daemon("a", "shard: a"), 1, 1);
        Client b = publish(cluster.daemon("b", "shard: b"), 1, 2);
        cluster.stop(b);
        Addresses both = Addresses.listed(List.of(a.url(), b.url()));
        Client unsure = cluster.gateway(both, OptionalInt.empty());
        Client ofTwo = cluster.gateway(both, OptionalInt.of(2));

        assertThat(refusal(unsure, "", 503)).contains("may be a shard", b.url().toString(), "--shards");
        assertThat(refusal(ofTwo, "", 503))
                .contains("only 1 of the 2 shards", b.url().toString());
        assertThat(ofTwo.get("/ready").status()).isEqualTo(503);
        assertThat(sizes(cluster.gateway(both, OptionalInt.of(1)), "")).containsExactly(1L);

        cluster.daemon(
                "b",
                "name: ticks\nlabels: {shard: b}\n" + Cluster.TABLES,
                null,
                null,
                b.url().getPort());
        assertThat(sizes(unsure, "")).containsExactly(1L, 2L);
        assertThat(sizes(ofTwo, "")).containsExactly(1L, 2L);
        assertThat(ofTwo.get("/ready").status()).isEqualTo(200);
    }

    @Test
    void aShardIsRememberedWhenItsAddressIsWithdrawnOrReused() throws IOException {
        Client a = publish(cluster.daemon("a", "shard: a"), 1, 1);
        Client b = publish(cluster.daemon("b", "shard: b"), 1, 2);
        AtomicReference<Set<URI>> listed = new AtomicReference<>(Set.of(a.url(), b.url()));
        Client gateway = cluster.gateway(listed::get, OptionalInt.of(2));

        listed.set(Set.of(a.url()));
        soon().until(() -> !gateway.post("/ping").ok().get("payload").asBoolean());
        assertThat(refusal(gateway, "", 503)).contains("(shard=b)", "no longer listed");
        cluster.stop(b);
        Client moved = cluster.daemon("b", "shard: b");
        listed.set(Set.of(a.url(), moved.url()));
        soon().until(() -> gateway.post("/ping").ok().get("payload").asBoolean());
        assertThat(sizes(gateway, "")).containsExactly(1L, 2L);
        assertThat(gateway.get("/meta").ok().findValuesAsText("url"))
                .containsOnly(a.url().toString(), moved.url().toString());

        cluster.stop(moved);
        Client empty = cluster.daemon(
                "new disk",
                "name: ticks\nlabels: {shard: b}\n" + Cluster.TABLES,
                null,
                null,
                moved.url().getPort());
        assertThat(refusal(gateway, "", 503)).contains("(shard=b)", "another database");
        publish(empty, 1, 2);
        soon().untilAsserted(() -> assertThat(sizes(gateway, "")).containsExactly(1L, 2L));
    }

    @Test
    void shardsMustAgreeOnWhatAQueryReadsAndBeToldApart() throws IOException {
        Client a = publish(cluster.daemon("a", "shard: a"), 1, 1);
        Client b = publish(
                cluster.daemon(
                        "b",
                        "name: ticks\nlabels: {shard: b}\n"
                                + Cluster.TABLES.replace("size, type: long", "size, type: float"),
                        null,
                        null,
                        0),
                1,
                2);
        Client gateway = cluster.gateway(a, b);

        assertThat(gateway.column("trade", "price")).containsExactly("1.0", "1.0");
        assertThat(refusal(gateway, "", 503)).contains("(shard=b)", "float size", "long size");
        assertThat(refusal(gateway, ",'agg':[['s','avg','size']]", 503)).contains("avg(float size)");

        Client one = cluster.daemon("one", "name: one\n" + Cluster.TABLES, null, null, 0);
        Client two = cluster.daemon("two", "name: two\n" + Cluster.TABLES, null, null, 0);
        assertThat(refusal(cluster.gateway(one, two), "", 503)).contains("have no labels");
    }
}
