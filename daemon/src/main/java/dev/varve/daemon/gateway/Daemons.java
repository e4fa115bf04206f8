package dev.varve.daemon.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.access.Access;
import dev.varve.daemon.service.Headers;
import dev.varve.daemon.shard.Greeting;
import dev.varve.daemon.shard.Question;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Calls daemons over HTTP, with the gateway's own token. Thread-safe. */
final class Daemons {
    private static final String TOKEN = "VARVE_GATEWAY_TOKEN";

    /** A daemon that takes longer over a heartbeat counts as down. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();
    private final String token;

    Daemons(Map<String, String> environment) {
        this.token = Access.ownToken(TOKEN, environment);
    }

    CompletableFuture<Greeting> greeting(URI url, Optional<String> table) {
        CompletableFuture<HttpResponse<byte[]>> sent = http.sendAsync(
                request(
                                url,
                                "/varve/greeting"
                                        + table.map(name -> "?table=" + URLEncoder.encode(name, UTF_8))
                                                .orElse(""))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
        return sent.thenApply(Daemons::read)
                .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((greeting, failure) -> sent.cancel(true));
    }

    /** It is done when the status has come. */
    CompletableFuture<HttpResponse<Incoming>> ask(URI url, Question question) {
        return http.sendAsync(
                request(url, "/varve/question")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(question.encode()))
                        .build(),
                head -> new Incoming());
    }

    /** What follows a daemon's address in a message. */
    static String describe(Throwable failure) {
        if ((failure instanceof CompletionException
                        || failure instanceof ExecutionException
                        || failure instanceof UncheckedIOException)
                && failure.getCause() != null) {
            return describe(failure.getCause());
        }
        if (failure instanceof TimeoutException || failure instanceof HttpTimeoutException) {
            return "does not answer within " + PATIENCE.toSeconds() + " seconds";
        }
        if (failure instanceof ConnectException) {
            return failure.getCause() instanceof ConnectException inner
                            && inner.getCause() instanceof UnresolvedAddressException
                    ? "is not a known name"
                    : "cannot be connected to";
        }
        return "failed: " + Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    /** Why a daemon gave a status other than 200. */
    static String refusal(int status, byte[] body) {
        return Headers.refusal(status, body, TOKEN);
    }

    private static Greeting read(HttpResponse<byte[]> response) {
        try {
            if (response.statusCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException(refusal(response.statusCode(), response.body()));
            }
            return Greeting.decode(response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private HttpRequest.Builder request(URI url, String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path));
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }
}
