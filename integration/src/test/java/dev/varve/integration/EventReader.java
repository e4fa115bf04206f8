package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;

/** A stream of server-sent events. */
record EventReader(BufferedReader lines) implements AutoCloseable {
    record Sent(String name, JsonNode data) {}

    static EventReader of(Client client, String path) throws IOException, InterruptedException {
        HttpResponse<InputStream> response =
                client.http().send(client.request(path).build(), HttpResponse.BodyHandlers.ofInputStream());
        assertThat(response.statusCode()).isEqualTo(200);
        return new EventReader(new BufferedReader(new InputStreamReader(response.body(), UTF_8)));
    }

    Sent next() throws IOException {
        String name = lines.readLine();
        for (; !name.startsWith("event: "); name = lines.readLine()) {}
        return new Sent(
                name.substring("event: ".length()),
                Client.parse(lines.readLine().substring("data: ".length())));
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
