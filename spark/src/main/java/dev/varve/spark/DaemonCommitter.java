package dev.varve.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.request.GetData;
import dev.varve.writedown.Load;
import dev.varve.writedown.Shipment;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A daemon is the writer, and takes the folder as an ingest session. */
final class DaemonCommitter implements Committer {
    private static final String TOKEN = "VARVE_TOKEN";
    private static final Duration LOOK_EVERY = Duration.ofMillis(200);

    /** A session goes on when its daemon starts again, so it is waited for through a break this long. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private record Reply(int status, Map<?, ?> body) {
        String cause() {
            return body.get("header") instanceof Map<?, ?> header
                    ? String.valueOf(header.get("ai"))
                    : "it is not a daemon";
        }
    }

    private final URI url;
    private final String token;
    private boolean undecided;

    DaemonCommitter(URI url, Map<String, String> environment) {
        this.url = url;
        this.token = environment.getOrDefault(TOKEN, "").strip();
        if (!token.matches("\\p{Graph}*")) {
            throw Fault.request(TOKEN + " has characters that no token has");
        }
    }

    /** A session with no name is refused as wrong only by a writer, and only if the token would do. */
    @Override
    public void check() {
        try {
            Reply reply = call("/ingest", "{}");
            if (reply.status() != HttpURLConnection.HTTP_BAD_REQUEST) {
                throw refused(reply);
            }
        } catch (IOException e) {
            throw new Fault(Fault.Kind.IO, "the daemon at " + url + " cannot be reached: " + e.getMessage(), e);
        }
    }

    @Override
    public void commit(Shipment shipment, Path folder, Load.Mode mode) {
        shipment.write(new LocalDisk(), folder);
        String name = String.valueOf(folder.getFileName());
        String request =
                "{\"name\": \"" + name + "\", \"mode\": \"" + mode.name().toLowerCase(Locale.ROOT) + "\"}";
        undecided = true;
        boolean started = false;
        for (long heard = System.nanoTime(); ; LockSupport.parkNanos(LOOK_EVERY.toNanos())) {
            try {
                // If an answer is lost it is asked again, which the shipment's id makes safe.
                Reply reply = started ? call("/ingest/" + name, null) : call("/ingest", request);
                if (reply.status() == HttpURLConnection.HTTP_UNAVAILABLE) {
                    throw new IOException(reply.cause());
                }
                if (reply.status() != HttpURLConnection.HTTP_OK && reply.status() != HttpURLConnection.HTTP_CONFLICT) {
                    throw refused(reply);
                }
                started = true;
                heard = System.nanoTime();
                if (hasEnded(reply)) {
                    return;
                }
            } catch (IOException e) {
                if (System.nanoTime() - heard > PATIENCE.toNanos()
                        || Thread.currentThread().isInterrupted()) {
                    throw new Fault(
                            Fault.Kind.IO,
                            "the daemon at " + url + " is out of reach, and may or may not load " + folder
                                    + "; its /ingest/" + name + " will say",
                            e);
                }
            }
        }
    }

    @Override
    public boolean mayStillCommit() {
        return undecided;
    }

    private boolean hasEnded(Reply reply) throws InterruptedIOException {
        Object status = reply.body().get("status");
        undecided = !"completed".equals(status) && !"errored".equals(status);
        if ("errored".equals(status)) {
            throw Fault.input("the daemon at " + url + " has refused the rows: "
                    + reply.body().get("error"));
        }
        if (undecided && Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        return !undecided;
    }

    private Fault refused(Reply reply) {
        return Fault.request("the daemon at " + url + " answers " + reply.status() + ": " + reply.cause()
                + (reply.status() == HttpURLConnection.HTTP_UNAUTHORIZED
                        ? "; set " + TOKEN + " to one with the role admin"
                        : ""));
    }

    private Reply call(String path, @Nullable String body) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) url.resolve(path).toURL().openConnection();
        connection.setConnectTimeout((int) PATIENCE.toMillis());
        connection.setReadTimeout((int) PATIENCE.toMillis());
        connection.setInstanceFollowRedirects(false);
        if (!token.isEmpty()) {
            connection.setRequestProperty("Authorization", "Bearer " + token);
        }
        if (body != null) {
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body.getBytes(UTF_8));
            }
        }
        int status = connection.getResponseCode();
        try (InputStream in = status < HttpURLConnection.HTTP_BAD_REQUEST
                ? connection.getInputStream()
                : connection.getErrorStream()) {
            return new Reply(status, in == null ? Map.of() : GetData.members(new String(in.readAllBytes(), UTF_8)));
        } catch (Fault notJson) {
            return new Reply(
                    status == HttpURLConnection.HTTP_OK ? HttpURLConnection.HTTP_BAD_GATEWAY : status, Map.of());
        }
    }
}
