package dev.varve.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Azurite's blob service, with one account and its data in memory. */
public final class AzureServer implements ObjectServer {
    public static final String ACCOUNT = "varvetest";
    public static final String KEY = Base64.getEncoder().encodeToString("varve-test-secret".getBytes(UTF_8));

    private static final Pattern PORT_LINE = Pattern.compile("listens on http://127\\.0\\.0\\.1:([0-9]+)\\s");
    private static final String FLAGS =
            "--blobHost 127.0.0.1 --blobPort 0 --inMemoryPersistence --silent --disableTelemetry --skipApiVersionCheck";

    private final ServerProcess process;
    private final URI endpoint;

    private AzureServer() throws IOException {
        List<String> command = new ArrayList<>(List.of("node", Azurite.script().toString()));
        command.addAll(List.of(FLAGS.split(" ")));
        process =
                new ServerProcess(ServerProcess.newFolder(), Map.of("AZURITE_ACCOUNTS", ACCOUNT + ":" + KEY), command);
        endpoint = process.awaitEndpoint(PORT_LINE);
    }

    /** Skips the calling test where Node is missing, and fails instead when {@code CI=true}. */
    public static AzureServer start() {
        try {
            return new AzureServer();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public URI endpoint() {
        return endpoint;
    }

    @Override
    public Map<String, String> environment(URI via) {
        return Map.of(
                "AZURE_STORAGE_CONNECTION_STRING",
                "AccountName=" + ACCOUNT + ";AccountKey=" + KEY + ";BlobEndpoint=" + via + "/" + ACCOUNT);
    }

    @Override
    public void createBucket(String name) {
        String path = "/" + ACCOUNT + "/" + name;
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC));
        // Shared Key signs eleven standard headers, all absent here, then its own headers and the resource.
        String signed = "PUT" + "\n".repeat(12) + "x-ms-date:" + date + "\n/" + ACCOUNT + path + "\nrestype:container";
        String request = String.join(
                "\r\n",
                "PUT " + path + "?restype=container HTTP/1.1",
                "Host: " + endpoint.getAuthority(),
                "x-ms-date: " + date,
                "Authorization: SharedKey " + ACCOUNT + ":" + signature(signed),
                "Connection: close",
                "\r\n");
        try (Socket socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
            socket.getOutputStream().write(request.getBytes(UTF_8));
            String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
            if (!reply.startsWith("HTTP/1.1 201")) {
                throw new IllegalStateException("cannot create the container " + name + ": " + reply);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.close();
    }

    private static String signature(String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(Base64.getDecoder().decode(KEY), "HmacSHA256"));
            return Base64.getEncoder().encodeToString(mac.doFinal(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
