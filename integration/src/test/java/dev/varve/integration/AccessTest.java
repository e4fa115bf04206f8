package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.kx.c;
import dev.varve.servers.SelfSigned;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class AccessTest extends ServedTest {
    private static final Map<String, String> TOKENS =
            Map.of("read", "token-of-a-reader", "write", "token-of-a-writer", "admin", "token-of-an-admin");

    @Test
    void everyRouteNeedsTheRoleThatItsDocumentNames() throws IOException {
        Client client = guarded();
        JsonNode paths = client.get("/openapi.json").ok().get("paths");
        List<String> open = new ArrayList<>();

        paths.forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> {
            String needed = operation.path("x-role").asText();
            // A key that no route knows stops each of them after the check of its role.
            Function<Client, Integer> status =
                    caller -> caller.send(caller.request(path.replaceAll("[{}]", "") + "?unknown")
                                    .method(method.toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.noBody()))
                            .status();
            if (status.apply(client) != 401) {
                open.add(path);
                return;
            }
            assertThat(status.apply(client.as("token-of-a-stranger"))).as(path).isEqualTo(401);
            TOKENS.forEach((role, token) -> assertThat(status.apply(client.as(token)))
                    .as(role + " at " + path)
                    .isEqualTo(role.equals(needed) || role.equals("admin") ? 400 : 403));
        }));
        assertThat(open).containsExactly("/health", "/ready", "/openapi.json", "/");
    }

    @Test
    void aQClientsPasswordIsItsToken() throws Exception {
        Client client = guarded();
        c reader = served.q(TOKENS.get("read"));
        c writer = served.q(TOKENS.get("write"));

        assertThatThrownBy(() -> served.q("")).hasMessage("access");
        assertThatThrownBy(() -> served.q("token-of-a-stranger")).hasMessage("access");
        assertThatThrownBy(() -> reader.k(".u.upd", "tide", Kdb.columns(0, 1)))
                .hasMessageContaining("needs the role write");
        assertThat(Kdb.cause(writer.k(".kxi.getData", Kdb.dictionary("table", "tide"), "", Kdb.dictionary())))
                .contains("needs the role read");
        writer.k(".u.upd", "tide", Kdb.columns(1, 2));
        assertThat(Kdb.query(reader, "table", "tide").at("id")).isEqualTo(new long[] {1});

        reader.ks(".u.upd", "tide", Kdb.columns(2, 3));
        assertThatThrownBy(reader::k).isInstanceOf(IOException.class);
        assertThat(client.as(TOKENS.get("read")).stored()).isOne();
    }

    @Test
    void aTokenThatIsWithdrawnStopsWorkingOnOpenConnectionsToo() throws Exception {
        Path file = Files.writeString(
                folder.resolve("tokens"), "\uFEFF# the feed\r\nread+write: the-first-of-two-tokens\r\n");
        served.environment.put("VARVE_TOKENS_FILE", file.toString());
        Client client = served.start();
        c q = served.q("the-first-of-two-tokens");
        q.k(".u.upd", "tide", Kdb.columns(0, 1));

        Files.move(
                Files.writeString(folder.resolve("next"), "read:short\nread:the-second-of-two-tokens"),
                file,
                StandardCopyOption.ATOMIC_MOVE);
        soon().until(() -> client.as("the-second-of-two-tokens").get("/status").status() == 200);
        client.as("the-first-of-two-tokens").get("/status").refusal(401);
        assertThatThrownBy(() -> q.k(".u.upd", "tide", Kdb.columns(1, 2))).hasMessageContaining("not valid");
    }

    @Test
    void aWrongSettingIsRefusedWithoutBeingQuoted() {
        served.environment.put("VARVE_TOKENS", "read:token-of-a-reader,root:hunter2hunter2hunter2");

        assertThatThrownBy(served::start).hasMessageContaining("entry 2").hasMessageNotContaining("hunter2");
    }

    @Test
    void withoutTokensOnlyThisMachinesOwnPagesAreServed() throws IOException {
        assertThatThrownBy(() -> served.start(Served.TABLES, "0.0.0.0")).hasMessageContaining("KXI_AUTH_DISABLED=1");
        Client client = served.start();

        assertThat(client.with("Origin", "https://elsewhere.invalid")
                        .post("/publish/tide", tide(0))
                        .refusal(403))
                .contains("elsewhere.invalid");
        client.with("Origin", "null").post("/eod").refusal(403);
        client.with("Origin", client.url().toString()).post("/eoi").ok();
        try (Socket socket = new Socket(client.url().getHost(), client.url().getPort())) {
            socket.getOutputStream().write("GET /status HTTP/1.0\r\nHost: rebound.invalid\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 403 ", "VARVE_ALLOWED_HOSTS");
        }
        assertThat(client.stored()).isZero();
    }

    @Test
    void bothProtocolsSpeakTlsAndFollowARenewal() throws Exception {
        SelfSigned first = install(SelfSigned.make("RSA"));
        URI url = served.start().url();

        secure(url, first).post("/publish/tide", tide(0)).ok();
        assertThatThrownBy(() -> served.q("").k(".kxi.ping[]")).isInstanceOfAny(c.KException.class, IOException.class);

        SelfSigned second = install(SelfSigned.make("EC"));
        soon().ignoreExceptions().until(() -> secure(url, second).stored() == 1);
        SSLContext usual = SSLContext.getDefault();
        SSLContext.setDefault(second.trusted());
        try {
            assertThat(Kdb.query(new c("127.0.0.1", served.qPort(), "user:", true), "table", "tide")
                            .at("id"))
                    .isEqualTo(new long[] {0});
        } finally {
            SSLContext.setDefault(usual);
        }

        install(new SelfSigned(second.certificate(), first.key()));
        assertThatThrownBy(served::start).hasMessageContaining("is not the key of");
    }

    private Client guarded() throws IOException {
        served.environment.put(
                "VARVE_TOKENS",
                TOKENS.entrySet().stream()
                        .map(token -> token.getKey() + ":" + token.getValue())
                        .collect(joining(",")));
        return served.start();
    }

    private SelfSigned install(SelfSigned identity) throws IOException {
        served.environment.put(
                "VARVE_TLS_CERT",
                Files.writeString(folder.resolve("cert.pem"), identity.certificate())
                        .toString());
        served.environment.put(
                "VARVE_TLS_KEY",
                Files.writeString(folder.resolve("key.pem"), identity.key()).toString());
        return identity;
    }

    private static Client secure(URI url, SelfSigned identity) throws Exception {
        return new Client(HttpClient.newBuilder().sslContext(identity.trusted()).build(), url, Map.of());
    }
}
