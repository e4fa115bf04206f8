package dev.varve.objects.s3;

import dev.varve.objects.remote.Endpoint;
import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.apache5.ProxyConfiguration;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** A client made from the settings, and what messages need to know of them. */
record S3Connection(S3Client client, Endpoint endpoint, String region) {
    static final String KEY_ID = "AWS_ACCESS_KEY_ID";
    static final String SECRET = "AWS_SECRET_ACCESS_KEY";
    static final String TOKEN = "AWS_SESSION_TOKEN";
    static final String REGION = "AWS_REGION";

    private static final int MOST_CONNECTIONS = 128;

    static S3Connection open(Settings settings) {
        Optional<Endpoint> custom = settings.firstSet("KX_S3_ENDPOINT", "AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL")
                .map(variable -> Endpoint.parse(settings.value(variable).orElseThrow(), variable));
        AwsCredentialsProvider credentials = credentials(settings);
        String region = settings.value(REGION)
                .or(() -> settings.value("AWS_DEFAULT_REGION"))
                .or(S3Connection::regionFromChain)
                .or(() -> custom.map(any -> Region.US_EAST_1.id()))
                .orElseThrow(() -> Refusal.lasting("no region was found; set " + REGION));
        if (!region.matches("[A-Za-z0-9-]+")) {
            throw Refusal.lasting("'" + region + "' is not a region; check " + REGION);
        }
        Endpoint endpoint = custom.orElseGet(() -> Endpoint.parse("https://s3." + region + ".amazonaws.com", REGION));

        // Content-MD5 is the one checksum that every service like S3 tests, so the SDK is to add none of its own.
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(http(settings, endpoint))
                .region(Region.of(region))
                .credentialsProvider(credentials)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false))
                .forcePathStyle(settings.value("KX_S3_USE_PATH_REQUEST_STYLE")
                        .filter(value -> value.equals("1") || value.equalsIgnoreCase("true"))
                        .isPresent())
                .overrideConfiguration(client -> client.retryStrategy(AwsRetryStrategy.doNotRetry()));
        custom.map(Endpoint::uri).ifPresent(builder::endpointOverride);
        return new S3Connection(builder.build(), endpoint, region);
    }

    static List<String> secrets(Settings settings) {
        return Stream.of(SECRET, TOKEN)
                .flatMap(variable -> settings.value(variable).stream())
                .toList();
    }

    private static Apache5HttpClient.Builder http(Settings settings, Endpoint endpoint) {
        Apache5HttpClient.Builder http = Apache5HttpClient.builder()
                .maxConnections(MOST_CONNECTIONS)
                .connectionTimeout(settings.timeout())
                .connectionAcquisitionTimeout(settings.timeout())
                .socketTimeout(settings.timeout());
        if (endpoint.isLoopback()) {
            http.proxyConfiguration(ProxyConfiguration.builder()
                    .useEnvironmentVariableValues(false)
                    .useSystemPropertyValues(false)
                    .build());
        }
        return http;
    }

    private static Optional<String> regionFromChain() {
        try {
            return Optional.of(new DefaultAwsRegionProviderChain().getRegion().id());
        } catch (SdkClientException e) {
            return Optional.empty();
        }
    }

    private static AwsCredentialsProvider credentials(Settings settings) {
        if (settings.firstSet(KEY_ID, SECRET).isEmpty()) {
            return new Chain(DefaultCredentialsProvider.builder().build());
        }
        String id = settings.value(KEY_ID).orElseThrow(() -> Refusal.lasting(SECRET + " is set, but not " + KEY_ID));
        String secret =
                settings.value(SECRET).orElseThrow(() -> Refusal.lasting(KEY_ID + " is set, but not " + SECRET));
        return StaticCredentialsProvider.create(settings.value(TOKEN)
                .<AwsCredentials>map(token -> AwsSessionCredentials.create(id, secret, token))
                .orElseGet(() -> AwsBasicCredentials.create(id, secret)));
    }

    /** Tells a lack of credentials from other failures. The chain's own message can quote the files that it read. */
    private record Chain(DefaultCredentialsProvider chain) implements AwsCredentialsProvider, AutoCloseable {
        @Override
        public AwsCredentials resolveCredentials() {
            try {
                return chain.resolveCredentials();
            } catch (SdkClientException e) {
                throw Refusal.lasting("no credentials were found in a profile, a web identity or the machine's role;"
                        + " set " + KEY_ID + " and " + SECRET);
            }
        }

        @Override
        public void close() {
            chain.close();
        }
    }
}
