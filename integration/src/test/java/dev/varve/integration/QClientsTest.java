package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.kx.c;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class QClientsTest extends ServedTest {
    /** For each simple type, two values as KX's client has them. */
    private static final Map<String, Object> VECTORS = new TreeMap<>(Map.ofEntries(
            Map.entry("boolean", new boolean[] {true, false}),
            Map.entry("guid", new UUID[] {UUID.fromString("123e4567-e89b-12d3-a456-426614174000"), (UUID) c.NULL('g')}),
            Map.entry("byte", new byte[] {-1, 0}),
            Map.entry("short", new short[] {-7, Short.MIN_VALUE}),
            Map.entry("int", new int[] {Integer.MAX_VALUE, Integer.MIN_VALUE}),
            Map.entry("long", new long[] {9_007_199_254_740_993L, Long.MIN_VALUE}),
            Map.entry("real", new float[] {1.5f, Float.NaN}),
            Map.entry("float", new double[] {Double.NEGATIVE_INFINITY, Double.NaN}),
            Map.entry("char", new char[] {'x', ' '}),
            Map.entry("symbol", new String[] {"a/b c", ""}),
            Map.entry("timestamp", new Instant[] {Instant.parse("1999-12-31T23:59:59.123456789Z"), (Instant) c.NULL('p')
            }),
            Map.entry("month", new c.Month[] {new c.Month(-1), (c.Month) c.NULL('m')}),
            Map.entry("date", new LocalDate[] {LocalDate.parse("1969-07-20"), (LocalDate) c.NULL('d')}),
            Map.entry(
                    "datetime",
                    new LocalDateTime[] {LocalDateTime.parse("2026-03-02T12:00:00"), (LocalDateTime) c.NULL('z')}),
            Map.entry("timespan", new c.Timespan[] {new c.Timespan(-90_000_000_000_001L), (c.Timespan) c.NULL('n')}),
            Map.entry("minute", new c.Minute[] {new c.Minute(1501), (c.Minute) c.NULL('u')}),
            Map.entry("second", new c.Second[] {new c.Second(61), (c.Second) c.NULL('v')}),
            Map.entry("time", new LocalTime[] {LocalTime.parse("12:30:01.250"), (LocalTime) c.NULL('t')})));

    private static final String FIRST_ROW = """
            {'boolean':true,'guid':'123e4567-e89b-12d3-a456-426614174000','byte':255,'short':-7,'int':2147483647,
             'long':9007199254740993,'real':1.5,'float':'-Infinity','char':'x','symbol':'a/b c',
             'timestamp':'1999-12-31T23:59:59.123456789','month':'1999-12','date':'1969-07-20',
             'datetime':'2026-03-02T12:00:00.000','timespan':'-1D01:00:00.000000001','minute':'25:01','second':'00:01:01',
             'time':'12:30:01.250'}""";

    @Test
    void javakdbGetsBackEveryTypeThatItPublished() throws Exception {
        Map<String, Object> columns = new LinkedHashMap<>(VECTORS);
        VECTORS.forEach((type, vector) -> columns.put(
                listOf(type),
                new Object[] {vector, Array.newInstance(vector.getClass().getComponentType(), 0)}));
        columns.put("mixed", new Object[] {new Object[] {1L, "two", "three".toCharArray()}, 4.5});
        Client client = served.start(tableOf(columns.keySet()));
        c q = served.q("");

        q.k(".u.upd", "every", columns.values().toArray());
        for (String step : List.of("/ping", "/eod")) {
            client.post(step).ok();
            c.Flip table = Kdb.query(q, "table", "every");
            assertThat(table.x).containsExactlyElementsOf(columns.keySet());
            columns.forEach(
                    (type, vector) -> assertThat(table.at(type)).as(type).isEqualTo(vector));
        }
        JsonNode rows = client.rows("{'table':'every'}");
        Client.json(FIRST_ROW).forEachEntry((type, value) -> {
            assertThat(rows.get(0).get(type)).as(type).isEqualTo(value);
            assertThat(rows.get(1).get(type).isNull()).as(type).isEqualTo(!type.matches("boolean|byte"));
        });
    }

    @Test
    void nodeQGetsBackEveryTypeThatItPublished() throws Exception {
        Path script = NodeScripts.installed("q-client.cjs");
        List<String> types = new ArrayList<>(VECTORS.keySet());
        VECTORS.keySet().forEach(type -> types.add(listOf(type)));
        Client client = served.start(tableOf(types));

        String output = new Child(
                        folder, Map.of(), List.of("node", script.toString(), Integer.toString(served.qPort())))
                .finish()
                .output();

        assertThat(output.lines()).containsExactlyInAnyOrderElementsOf(types);
        assertThat(client.rows("{'table':'every','agg':['timestamp','long','date','symbols']}"))
                .containsExactly(
                        Client.json(
                                "{'timestamp':'2026-03-02T10:00:00.250000000','long':-5000000000,'date':'2026-03-02','symbols':['grün','grün']}"));
    }

    @Test
    void updatesComeInEveryShapeThatATickerplantTakes() throws Exception {
        Client client = served.start();
        c q = served.q("");
        Object[] table = Kdb.columns(3, 4);

        q.ks(".u.upd", "tide", Kdb.columns(0, 1));
        q.ks(new Object[] {"upd", "tide", new Object[] {Instant.parse("2026-03-02T10:00:00Z"), "pier", 1L}});
        q.ks(".u.upd", "tide", new Object[] {new String[] {"pier"}, new long[] {2}});
        q.ks("upd", "tide", new c.Flip(new String[] {"id", "time", "gauge"}, new Object[] {table[2], table[0], table[1]
        }));
        q.k("");

        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 4));
        assertThat(client.column("tide", "time"))
                .map(time -> time.substring(0, 16))
                .containsExactly("2026-03-02T10:00", "2026-03-02T10:00", "2026-03-02T10:00", "2026-03-02T10:01");
    }

    @Test
    void aBadUpdateIsAnErrorOrElseADeadLetter() throws Exception {
        Client client = served.start();
        c q = served.q("");
        Object[] bad = {Instant.parse("2026-03-02T10:00:00Z"), "pier", "one"};

        assertThatThrownBy(() -> q.k(".u.upd", "tide", bad)).hasMessageContaining("'id'");
        assertThatThrownBy(() -> q.k(".u.upd", "tide", bad, bad)).hasMessageContaining("two arguments");
        assertThatThrownBy(() -> q.k(".u.upd", "tides", bad)).hasMessageContaining("did you mean 'tide'");
        q.ks(".u.upd", "tide", Kdb.columns(0, 1));
        q.ks(".u.upd", "tide", bad);
        q.ks(".u.upd", "tide", Kdb.columns(1, 2));
        q.k("");

        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 2));
        assertThat(client.get("/dead-letters").ok()).singleElement().satisfies(letter -> {
            assertThat(letter.get("position").asText()).endsWith("message 5");
            assertThat(((Object[]) new c()
                                    .deserialize(Base64.getDecoder()
                                            .decode(letter.get("base64").asText())))
                            [2])
                    .isEqualTo(bad);
        });
    }

    @Test
    void queriesTakeQsOwnValuesAndAnswerByCallback() throws Exception {
        served.start();
        c q = served.q("");
        q.k(".u.upd", "tide", Kdb.columns(0, 10));

        c.Flip sums = Kdb.query(
                q,
                "table",
                "tide",
                "startTS",
                Instant.parse("2026-03-02T10:00:00Z"),
                "endTS",
                LocalDate.parse("2026-03-03"),
                "filter",
                new Object[] {
                    new Object[] {"within".toCharArray(), "id", new long[] {2, 4}},
                    new Object[] {"in", "gauge", new String[] {"pier"}}
                },
                "groupBy",
                "gauge",
                "agg",
                new Object[] {new String[] {"total", "sum", "id"}});
        assertThat(sums.y).isEqualTo(new Object[] {new String[] {"pier"}, new long[] {9}});

        q.ks(".kxi.getData", Kdb.dictionary("table", "tides"), "onRows", Kdb.dictionary("appId", 7L));
        Object[] call = (Object[]) q.k();
        assertThat(call[0]).isEqualTo("onRows");
        assertThat(Kdb.member(call[1], "appId")).isEqualTo(7L);
        assertThat(Kdb.member(call[1], "rc")).isEqualTo((short) 10);

        Object meta = ((Object[]) q.k(".kxi.getMeta", Kdb.dictionary(), "", Kdb.dictionary()))[1];
        assertThat(((c.Flip) Kdb.member(meta, "schema")).at("table")).isEqualTo(new String[] {"tide", "gust"});
        assertThat(((Object[]) q.k(".kxi.ping[]"))[1]).isEqualTo(true);
        assertThatThrownBy(() -> q.k("select from tide")).hasMessageContaining("evaluates no q");
    }

    /** KX's client compresses nothing that it sends to its own machine, so this writes what it would. */
    @Test
    void aClientThatCompressesIsAnsweredInKind() throws Exception {
        served.start();
        c q = served.q("");
        c remote = new c();
        byte[] update = remote.serialize(0, new Object[] {".u.upd", "tide", Kdb.columns(0, 5_000)}, true);
        assertThat(update[2]).isOne();

        q.s.getOutputStream().write(update);
        q.s.getOutputStream()
                .write(remote.serialize(
                        1,
                        new Object[] {".kxi.getData", Kdb.dictionary("table", "tide"), "", Kdb.dictionary()},
                        false));
        ByteBuffer header = ByteBuffer.wrap(q.s.getInputStream().readNBytes(8)).order(ByteOrder.LITTLE_ENDIAN);
        byte[] answer = Arrays.copyOf(header.array(), header.getInt(4));
        q.s.getInputStream().readNBytes(answer, 8, answer.length - 8);

        assertThat(answer[2]).isOne();
        assertThat(((c.Flip) ((Object[]) remote.deserialize(answer))[1]).y[2]).isEqualTo(Kdb.columns(0, 5_000)[2]);
    }

    @Test
    void messagesAndResultsPastTheLimitsAreRefused() throws Exception {
        served.environment.putAll(Map.of("VARVE_MAX_MESSAGE_BYTES", "4096", "VARVE_MAX_Q_RESULT_BYTES", "1000"));
        Client client = served.start();
        c q = served.q("");
        q.k(".u.upd", "tide", Kdb.columns(0, 100));

        assertThat(Kdb.cause(q.k(".kxi.getData", Kdb.dictionary("table", "tide"), "", Kdb.dictionary())))
                .contains("1000 bytes");
        assertThatThrownBy(() -> q.k(".u.upd", "tide", Kdb.columns(0, 300))).hasMessageContaining("4096");
        assertThat(client.stored()).isEqualTo(100);
    }

    @Test
    void aDamagedMessageNeverEndsInAnInternalError() throws Exception {
        Client client = served.start();
        Random random = new Random(5);
        List<byte[]> samples = List.of(
                new c().serialize(1, new Object[] {".u.upd", "tide", Kdb.columns(0, 3)}, false),
                new c().serialize(1, new Object[] {".u.upd", "tide", Kdb.columns(0, 300)}, true),
                new c().serialize(1, new Object[] {".sm.api.register", "hdb", true, "reload"}, false),
                new c()
                        .serialize(
                                1,
                                new Object[] {
                                    ".kxi.getData",
                                    Kdb.dictionary(
                                            "table",
                                            "tide",
                                            "limit",
                                            5L,
                                            "startTS",
                                            Instant.EPOCH,
                                            "filter",
                                            new Object[] {new Object[] {"in", "id", new long[] {1}}}),
                                    "",
                                    Kdb.dictionary("timeout", 9000L)
                                },
                                false));
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("varve.mutations", 400); round++) {
            byte[] message = samples.get(round % samples.size()).clone();
            message[8 + random.nextInt(message.length - 8)] =
                    (byte) (random.nextBoolean() ? random.nextInt(40) - 20 : random.nextInt());
            c q = served.q("");
            try {
                q.s.getOutputStream().write(message);
                q.k();
            } catch (c.KException e) {
                assertThat(e).hasMessageNotContaining("internal error");
                refused++;
            } finally {
                q.close();
            }
        }
        assertThat(refused).isPositive();
        assertThat(client.get("/metrics").text()).doesNotContain("status=\"500\"");
    }

    private static String listOf(String type) {
        return type.equals("char") ? "string" : type + "s";
    }

    private static String tableOf(Collection<String> types) {
        return types.stream()
                .map(type -> "{name: " + type + ", type: " + type + "}")
                .collect(joining(", ", "{name: types, tables: {every: {type: splayed, columns: [", "]}}}"));
    }
}
