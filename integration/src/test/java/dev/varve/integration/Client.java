package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Calls a daemon over HTTP. JSON may be written with single quotes. */
record Client(HttpClient http, URI url, Map<String, String> headers) {
    private static final HttpClient PLAIN =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final ObjectMapper JSON = new ObjectMapper();

    record Reply(int status, HttpHeaders headers, byte[] body) {
        String text() {
            return new String(body, UTF_8);
        }

        JsonNode json() {
            return parse(text());
        }

        /** The body, of a request that must have succeeded. */
        JsonNode ok() {
            assertThat(status).as(text()).isEqualTo(200);
            return json();
        }

        /** The cause, of a request that must have been refused with this status. */
        String refusal(int expected) {
            assertThat(status).as(text()).isEqualTo(expected);
            assertThat(json().at("/header/rc").asInt()).isPositive();
            return json().at("/header/ai").asText();
        }
    }

    Client(URI url) {
        this(PLAIN, url, Map.of());
    }

    /** It waits until the daemon serves. */
    static Client of(TestDaemon daemon) {
        return new Client(daemon.url());
    }

    static JsonNode json(String text) {
        return parse(text.replace('\'', '"'));
    }

    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(text, e);
        }
    }

    Client with(String header, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(header, value);
        return new Client(http, url, all);
    }

    Client as(String token) {
        return with("Authorization", "Bearer " + token);
    }

    Reply get(String path) {
        return send(request(path).GET());
    }

    Reply post(String path) {
        return post(path, new byte[0]);
    }

    Reply post(String path, String body) {
        return post(path, body.replace('\'', '"').getBytes(UTF_8));
    }

    Reply post(String path, byte[] body) {
        return send(request(path).POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    JsonNode rows(String query) {
        return post("/data", query).ok().get("payload");
    }

    /** A column's values as text, in their own order. */
    List<String> column(String table, String column) {
        return rows("{'table':'" + table + "','agg':['" + column + "'],'sortCols':['" + column + "']}")
                .findValuesAsText(column);
    }

    /** As {@code /status} counts them. */
    long stored() {
        return get("/status")
                .ok()
                .get("tiers")
                .valueStream()
                .mapToLong(tier -> tier.get("rows").asLong())
                .sum();
    }

    JsonNode ingest() {
        return get("/status").ok().get("ingest");
    }

    /** NaN if there is none of that name and those labels. */
    double metric(String name) {
        return get("/metrics")
                .text()
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElse(Double.NaN);
    }

    HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + path)).timeout(Child.PATIENCE);
        headers.forEach(request::header);
        return request;
    }

    Reply send(HttpRequest.Builder request) {
        try {
            HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
