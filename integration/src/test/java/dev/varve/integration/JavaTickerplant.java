package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import java.io.IOException;
import java.lang.reflect.Array;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Plays kdb+'s tick.q in batch mode, with KX's Java client: it logs each update, and publishes a table's rows when
 * flushed.
 */
final class JavaTickerplant implements AutoCloseable {
    private static final Map<String, String[]> COLUMNS = Map.of(
            "tide",
            new String[] {"time", "gauge", "id"},
            "gust",
            new String[] {"time", "mast", "id"},
            "other",
            new String[] {"time", "sym", "id"});

    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final Path folder;
    private final Map<String, Long> logged = new HashMap<>();
    private final Map<String, Long> published = new HashMap<>();
    private LocalDate day;
    private long records;
    private long publishedRecords;
    private c subscriber;
    private int subscriptions;

    /** The id of a row that has no time. */
    volatile long spoilt = -1;

    JavaTickerplant(Path folder, LocalDate day) throws IOException {
        this.folder = Files.createDirectories(folder);
        begin(day);
        Thread thread = new Thread(this::accept);
        thread.setDaemon(true);
        thread.start();
    }

    String bus(String more) {
        return "bus: {stream: {protocol: tp, nodes: ['127.0.0.1:" + listener.getLocalPort()
                + "'], properties: {user: sub, password: sesame, logDir: '" + folder + "'}" + more + "}}";
    }

    synchronized Path log() {
        return folder.resolve("sym" + day.toString().replace('-', '.'));
    }

    synchronized int subscriptions() {
        return subscriptions;
    }

    /** Each table's ids count up from 0. */
    synchronized void update(String table, int rows) throws IOException {
        long first = logged.getOrDefault(table, 0L);
        byte[] message = LittleEndian.of(new Object[] {"upd", table, columns(first, first + rows)});
        Files.write(log(), message, StandardOpenOption.APPEND);
        logged.put(table, first + rows);
        records++;
    }

    synchronized void flush() {
        logged.forEach((table, end) -> {
            long first = published.getOrDefault(table, 0L);
            if (end > first) {
                send("upd", table, new c.Flip(COLUMNS.get(table), columns(first, end)));
            }
        });
        published.putAll(logged);
        publishedRecords = records;
    }

    synchronized void endDay() throws IOException {
        flush();
        send(".u.end", day);
        begin(day.plusDays(1));
    }

    /** As somebody does who calls it by hand, which leaves the day as it is. Answers the question that follows. */
    synchronized void callEndAndUpdate() throws IOException, c.KException {
        send(".u.end", day);
        update("tide", 1);
        flush();
        assertThat(subscriber.readMsg()[1]).isEqualTo(".u.d".toCharArray());
        subscriber.kr(day);
    }

    /** As after a restart that found no log. */
    synchronized void loseLog() throws IOException {
        disconnect();
        begin(day);
    }

    synchronized void disconnect() throws IOException {
        if (subscriber != null) {
            subscriber.close();
            subscriber = null;
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        disconnect();
    }

    private Object[] columns(long from, long to) {
        Object[] columns = Kdb.columns(from, to);
        if (spoilt >= from && spoilt < to) {
            Array.set(columns[0], (int) (spoilt - from), c.NULL('n'));
        }
        return columns;
    }

    private void begin(LocalDate next) throws IOException {
        day = next;
        records = 0;
        publishedRecords = 0;
        Files.write(log(), new byte[] {-1, 1, 0, 0, 0, 0, 0, 0});
    }

    private void send(Object... call) {
        try {
            if (subscriber != null) {
                subscriber.ks(call);
            }
        } catch (IOException gone) {
            subscriber = null;
        }
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                c client = new c(listener, "sub:sesame"::equals);
                subscribe(client, new String((char[]) client.readMsg()[1]));
            } catch (IOException | c.KException gone) {
                // It connects again.
            }
        }
    }

    private synchronized void subscribe(c client, String call) throws IOException {
        if (!call.equals("(.u.sub[`;`];`.u `i`L)")) {
            client.ke("nyi");
            return;
        }
        disconnect();
        Object[] schemas = COLUMNS.entrySet().stream()
                .map(table -> new Object[] {table.getKey(), new c.Flip(table.getValue(), Kdb.columns(0, 0))})
                .toArray();
        client.kr(new Object[] {schemas, new Object[] {publishedRecords, ":./" + log().getFileName()}});
        subscriber = client;
        subscriptions++;
    }

    /** Logs are little-endian, and KX's client writes only the other order. */
    private static final class LittleEndian {
        static byte[] of(Object value) {
            ByteBuffer out = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
            write(value, out);
            return Arrays.copyOf(out.array(), out.position());
        }

        private static void write(Object value, ByteBuffer out) {
            out.put((byte) c.t(value));
            if (value instanceof String symbol) {
                out.put((symbol + "\0").getBytes(UTF_8));
                return;
            }
            out.put((byte) 0).putInt(Array.getLength(value));
            for (int i = 0; i < Array.getLength(value); i++) {
                Object item = Array.get(value, i);
                if (c.t(value) == 0) {
                    write(item, out);
                } else if (item instanceof String symbol) {
                    out.put((symbol + "\0").getBytes(UTF_8));
                } else {
                    out.putLong(item instanceof c.Timespan time ? time.j : (long) item);
                }
            }
        }
    }
}
