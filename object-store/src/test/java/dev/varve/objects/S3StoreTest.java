package dev.varve.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.policy.Store;
import dev.varve.servers.FaultyProxy.Request;
import dev.varve.servers.Mishap;
import dev.varve.servers.ObjectServer;
import dev.varve.servers.S3Server;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

class S3StoreTest extends RemoteStoreContract {
    private static final String KEY_ID = "AWS_ACCESS_KEY_ID";
    private static final String SECRET = "AWS_SECRET_ACCESS_KEY";

    @Override
    ObjectServer startServer() {
        return S3Server.start();
    }

    @Override
    Store.Service service() {
        return Store.Service.S3;
    }

    @Override
    boolean completesUpload(Request request) {
        return request.method().equals("POST") && request.target().contains("uploadId=");
    }

    @Override
    boolean hasUnfinished(String key) {
        try (S3Client client = S3Client.builder()
                .endpointOverride(server.endpoint())
                .region(Region.US_EAST_1)
                .credentialsProvider(StaticCredentialsProvider.create(
                        AwsBasicCredentials.create(server.environment().get(KEY_ID), secret())))
                .build()) {
            return client.listMultipartUploads(request -> request.bucket(bucket)).uploads().stream()
                    .anyMatch(upload -> upload.key().equals(key));
        }
    }

    @Test
    void namesAWrongAccessKey() {
        assertRefused(with(server.environment(), Map.of(KEY_ID, "other")), secret(), "access key", KEY_ID);
    }

    @Test
    void namesAWrongSecret() {
        assertRefused(with(server.environment(), Map.of(SECRET, "hunter2")), "hunter2", "secret key is wrong", SECRET);
    }

    @Test
    void namesAMissingHalfOfTheCredentials() {
        assertRefused(with(server.environment(), Map.of(KEY_ID, " ")), secret(), "but not " + KEY_ID);
    }

    @Test
    void namesTheRightRegionFromAHeader() {
        refuse(301, Map.of("x-amz-bucket-region", "eu-west-2"), "PermanentRedirect", "Use the specified endpoint.");

        assertRefused(proxy.environment(), secret(), "eu-west-2, not us-east-1", "AWS_REGION=eu-west-2");
    }

    @Test
    void namesTheRightRegionFromAMessage() {
        refuse(400, Map.of(), "AuthorizationHeaderMalformed", "the region 'us-east-1' is wrong; expecting 'eu-west-2'");

        assertRefused(proxy.environment(), secret(), "AWS_REGION=eu-west-2");
    }

    @Test
    void aDenialSaysSoAndRepeatsNoToken() {
        refuse(403, Map.of(), "AccessDenied", "not with hunter2");

        assertRefused(with(proxy.environment(), Map.of("AWS_SESSION_TOKEN", "hunter2")), "hunter2", "access is denied");
        assertThat(proxy.requests().get(0).header("x-amz-security-token")).contains("hunter2");
    }

    @Test
    void aMalformedEndpointIsNotRepeated() {
        String endpoint = "http://me:hunter2@" + server.endpoint().getAuthority();

        assertRefused(with(server.environment(), Map.of("KX_S3_ENDPOINT", endpoint)), "hunter2", "KX_S3_ENDPOINT");
    }

    @ParameterizedTest
    @ValueSource(strings = {"AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3"})
    void takesTheVariablesOfTheSdk(String variable) {
        Map<String, String> changes = Map.of(
                "KX_S3_ENDPOINT",
                "",
                variable,
                proxy.endpoint() + "/",
                "AWS_REGION",
                "",
                "AWS_DEFAULT_REGION",
                "eu-north-1");
        try (ObjectStore proxied = proxied(changes)) {
            assertThat(proxied.get("k")).isEmpty();
        }

        assertThat(proxy.requests().get(0).header("Authorization").orElseThrow())
                .contains("/eu-north-1/s3/");
    }

    @Test
    void damagedBytesAreSentAgain() {
        try (ObjectStore proxied = proxied(Map.of())) {
            proxy.on(1, Mishap.CORRUPT_REQUEST);
            upload(proxied, "k", text("intact"));
        }

        assertThat(textOf("k")).isEqualTo("intact");
        assertThat(proxy.requests().get(0).header("Content-MD5")).isPresent();
    }

    private void refuse(int status, Map<String, String> headers, String code, String message) {
        proxy.answer(HEAD, status, headers, "");
        proxy.answer(
                ANY, status, headers, "<Error><Code>" + code + "</Code><Message>" + message + "</Message></Error>");
    }

    private String secret() {
        return server.environment().get(SECRET);
    }
}
