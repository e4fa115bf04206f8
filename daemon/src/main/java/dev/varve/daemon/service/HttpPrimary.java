package dev.varve.daemon.service;

import dev.varve.daemon.access.Access;
import dev.varve.replica.Primary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import java.util.Objects;

/** A primary's daemon, asked over HTTP. Thread-safe. */
final class HttpPrimary implements Primary {
    private static final String TOKEN = "VARVE_FOLLOW_TOKEN";
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MOST_REFUSAL_BYTES = 64 << 10;

    private final URI url;
    private final String token;

    HttpPrimary(URI url, Map<String, String> environment) {
        this.url = url;
        this.token = Access.ownToken(TOKEN, environment);
    }

    @Override
    public InputStream ask(byte[] question) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url.toString().replaceFirst("/*$", "/replica"))
                        .toURL()
                        .openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/octet-stream");
        if (!token.isEmpty()) {
            connection.setRequestProperty("Authorization", "Bearer " + token);
        }
        try (OutputStream out = connection.getOutputStream()) {
            out.write(question);
        }
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
            throw new IOException(Headers.refusal(status, bodyOf(connection), TOKEN));
        }
        return connection.getInputStream();
    }

    private static byte[] bodyOf(HttpURLConnection refused) {
        try (InputStream body = Objects.requireNonNullElse(refused.getErrorStream(), InputStream.nullInputStream())) {
            return body.readNBytes(MOST_REFUSAL_BYTES);
        } catch (IOException unread) {
            return new byte[0];
        }
    }
}
