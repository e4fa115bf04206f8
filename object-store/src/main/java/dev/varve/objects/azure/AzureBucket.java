package dev.varve.objects.azure;

import com.azure.core.exception.HttpResponseException;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpMethod;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import com.azure.core.http.jdk.httpclient.JdkHttpClientBuilder;
import com.azure.core.http.rest.PagedResponse;
import com.azure.core.util.BinaryData;
import com.azure.core.util.ConfigurationBuilder;
import com.azure.core.util.ConfigurationSource;
import com.azure.core.util.Context;
import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.models.BlobItem;
import com.azure.storage.blob.models.BlobProperties;
import com.azure.storage.blob.models.BlobRequestConditions;
import com.azure.storage.blob.models.BlobStorageException;
import com.azure.storage.blob.models.ListBlobsOptions;
import com.azure.storage.blob.options.BlockBlobSimpleUploadOptions;
import com.azure.storage.blob.options.BlockBlobStageBlockOptions;
import com.azure.storage.blob.specialized.BlockBlobClient;
import com.azure.storage.common.policy.RequestRetryOptions;
import com.azure.storage.common.policy.RetryPolicyType;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStore.Listed;
import dev.varve.objects.remote.Bucket;
import dev.varve.objects.remote.Payload;
import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.RemoteStore;
import dev.varve.objects.remote.Settings;
import dev.varve.policy.Store;
import java.net.http.HttpClient;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The requests of Azure Blob Storage, on block blobs. Versions are ETags without their quotes. */
public final class AzureBucket implements Bucket {
    private static final HttpHeaderName SERVICE_VERSION = HttpHeaderName.fromString("x-ms-version");
    private static final HttpHeaderName RANGE = HttpHeaderName.fromString("x-ms-range");

    /** The HTTP client's timeout for one request, which runs from before its body is sent. */
    private static final String RESPONSE_TIMEOUT = "azure-response-timeout";

    private static final ConfigurationSource NOTHING = path -> Map.of();

    private final Settings settings;
    private final AzureAccount account;
    private final BlobContainerClient container;

    private AzureBucket(String name, Settings settings) {
        this.settings = settings;
        this.account = AzureAccount.of(settings);
        HttpClient.Builder jdk = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        JdkHttpClientBuilder http = new JdkHttpClientBuilder(jdk)
                .connectionTimeout(settings.timeout())
                .writeTimeout(Duration.ZERO)
                .responseTimeout(settings.timeout())
                .readTimeout(settings.timeout());
        if (account.endpoint().isLoopback()) {
            jdk.proxy(HttpClient.Builder.NO_PROXY);
            http.configuration(new ConfigurationBuilder(NOTHING, NOTHING, NOTHING).build());
        }
        this.container = account.clientBuilder()
                .httpClient(http.build())
                .retryOptions(new RequestRetryOptions(RetryPolicyType.FIXED, 1, (Duration) null, null, null, null))
                .buildClient()
                .getBlobContainerClient(name);
    }

    /** Called by name, from {@link dev.varve.objects.ObjectStores}. */
    public static ObjectStore store(Store.Remote store, Map<String, String> environment) {
        Settings settings = new Settings(environment);
        return new RemoteStore(store, settings, () -> new AzureBucket(store.bucket(), settings));
    }

    @Override
    public void put(String key, Payload payload) {
        upload(key, payload, new BlobRequestConditions());
    }

    @Override
    public String putIf(String key, Payload payload, @Nullable String expectedVersion) {
        return upload(
                key,
                payload,
                expectedVersion == null
                        ? absent()
                        : new BlobRequestConditions().setIfMatch('"' + expectedVersion + '"'));
    }

    @Override
    public Parts begin(String key) {
        return new Blocks(blob(key));
    }

    /** Through the SDK's pipeline, since its own downloads push bytes from other threads and retry on their own. */
    @Override
    public Download get(String key, @Nullable String range) {
        // The SDK signs a missing length as "null".
        HttpRequest request = new HttpRequest(HttpMethod.GET, blob(key).getBlobUrl())
                .setHeader(HttpHeaderName.CONTENT_LENGTH, "0")
                .setHeader(SERVICE_VERSION, container.getServiceVersion().getVersion());
        if (range != null) {
            request.setHeader(RANGE, range);
        }
        HttpResponse reply = container.getHttpPipeline().sendSync(request, Context.NONE);
        String length = reply.getHeaderValue(HttpHeaderName.CONTENT_LENGTH);
        boolean refused = reply.getStatusCode() / 100 != 2;
        if (refused || length == null) {
            reply.close();
            throw refused ? explain(reply) : Refusal.noLength();
        }
        return new Download(
                reply.getBodyAsBinaryData().toStream(),
                Long.parseLong(length),
                reply.getHeaderValue(HttpHeaderName.CONTENT_RANGE),
                version(reply.getHeaderValue(HttpHeaderName.ETAG)),
                reply);
    }

    @Override
    public Listed head(String key) {
        BlobProperties properties = blob(key).getProperties();
        return new Listed(key, properties.getBlobSize(), version(properties.getETag()));
    }

    @Override
    public Page list(String prefix, @Nullable String token) {
        ListBlobsOptions options = new ListBlobsOptions().setPrefix(prefix).setMaxResultsPerPage(PAGE_KEYS);
        PagedResponse<BlobItem> page = container
                .listBlobs(options, token, null)
                .iterableByPage()
                .iterator()
                .next();
        String next = page.getContinuationToken();
        return new Page(
                page.getValue().stream()
                        .map(item -> new Listed(
                                item.getName(),
                                item.getProperties().getContentLength(),
                                version(item.getProperties().getETag())))
                        .toList(),
                next == null || next.isEmpty() ? null : next);
    }

    /** Deleting a blob drops its uncommitted blocks, even if it has no others. */
    @Override
    public void delete(String key) {
        blob(key).delete();
    }

    @Override
    public Refusal explain(Exception failure) {
        return failure instanceof HttpResponseException refused && refused.getResponse() != null
                ? explain(refused.getResponse())
                : Refusal.ofTransport(failure, account.endpoint()).without(List.of(account.secret()));
    }

    /** Before Java 21 an HTTP client cannot be closed; its thread ends once it is unreachable. */
    @Override
    public void close() {}

    private Refusal explain(HttpResponse reply) {
        return AzureErrors.explain(reply, container.getBlobContainerName(), account);
    }

    private BlockBlobClient blob(String key) {
        return container.getBlobClient(key).getBlockBlobClient();
    }

    private String upload(String key, Payload payload, BlobRequestConditions conditions) {
        BlockBlobSimpleUploadOptions options = new BlockBlobSimpleUploadOptions(body(payload))
                .setContentMd5(payload.md5())
                .setRequestConditions(conditions);
        return version(blob(key)
                .uploadWithResponse(options, null, deadline(payload))
                .getValue()
                .getETag());
    }

    private Context deadline(Payload payload) {
        return new Context(RESPONSE_TIMEOUT, settings.timeoutToSend(payload.length()));
    }

    private static BlobRequestConditions absent() {
        return new BlobRequestConditions().setIfNoneMatch("*");
    }

    private static BinaryData body(Payload payload) {
        byte[] bytes = payload.bytes();
        return BinaryData.fromBytes(bytes.length == payload.length() ? bytes : Arrays.copyOf(bytes, payload.length()));
    }

    private static String version(String tag) {
        return tag.replace("\"", "");
    }

    private final class Blocks implements Parts {
        private final BlockBlobClient blob;

        /** Keeps these blocks apart from those of other uploads to the same blob. */
        private final UUID id = UUID.randomUUID();

        Blocks(BlockBlobClient blob) {
            this.blob = blob;
        }

        @Override
        public String send(int number, Payload payload) {
            String name = Base64.getEncoder()
                    .encodeToString(ByteBuffer.allocate(2 * Long.BYTES + Integer.BYTES)
                            .putLong(id.getMostSignificantBits())
                            .putLong(id.getLeastSignificantBits())
                            .putInt(number)
                            .array());
            blob.stageBlockWithResponse(
                    new BlockBlobStageBlockOptions(name, body(payload)).setContentMd5(payload.md5()),
                    null,
                    deadline(payload));
            return name;
        }

        @Override
        public void complete(List<String> names) {
            blob.commitBlockList(names, /* overwrite= */ true);
        }

        /** Blocks beside a committed blob cannot be dropped without changing it. The service drops them in a week. */
        @Override
        public void abort() {
            try {
                blob.getProperties();
            } catch (BlobStorageException e) {
                if (!AzureErrors.code(e.getResponse()).equals(AzureErrors.NO_BLOB)) {
                    throw e;
                }
                blob.deleteWithResponse(null, absent(), null, Context.NONE);
            }
        }
    }
}
