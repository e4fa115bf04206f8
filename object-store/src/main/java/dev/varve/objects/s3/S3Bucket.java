package dev.varve.objects.s3;

import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStore.Listed;
import dev.varve.objects.remote.Bucket;
import dev.varve.objects.remote.Payload;
import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.RemoteStore;
import dev.varve.objects.remote.Settings;
import dev.varve.policy.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** The requests of S3. Versions are ETags. */
public final class S3Bucket implements Bucket {
    private static final String CONTENT_TYPE = "application/octet-stream";

    /** The metadata by which an upload knows its own object. */
    private static final String MARK = "varve-upload";

    private final String bucket;
    private final Settings settings;
    private final S3Connection connection;
    private final S3Client client;

    private S3Bucket(String bucket, Settings settings) {
        this.bucket = bucket;
        this.settings = settings;
        this.connection = S3Connection.open(settings);
        this.client = connection.client();
    }

    /** Called by name, from {@link dev.varve.objects.ObjectStores}. */
    public static ObjectStore store(Store.Remote store, Map<String, String> environment) {
        Settings settings = new Settings(environment);
        return new RemoteStore(store, settings, () -> new S3Bucket(store.bucket(), settings));
    }

    @Override
    public void put(String key, Payload payload) {
        client.putObject(putRequest(key, payload).build(), body(payload));
    }

    @Override
    public String putIf(String key, Payload payload, @Nullable String expectedVersion) {
        PutObjectRequest.Builder request = expectedVersion == null
                ? putRequest(key, payload).ifNoneMatch("*")
                : putRequest(key, payload).ifMatch(expectedVersion);
        return client.putObject(request.build(), body(payload)).eTag();
    }

    @Override
    public Parts begin(String key) {
        String mark = UUID.randomUUID().toString();
        String id = client.createMultipartUpload(request -> request.bucket(bucket)
                        .key(key)
                        .contentType(CONTENT_TYPE)
                        .metadata(Map.of(MARK, mark)))
                .uploadId();
        return new Multipart(key, id, mark);
    }

    @Override
    public Download get(String key, @Nullable String range) {
        ResponseInputStream<GetObjectResponse> body =
                client.getObject(request -> request.bucket(bucket).key(key).range(range));
        GetObjectResponse reply = body.response();
        if (reply.contentLength() == null) {
            body.abort();
            throw Refusal.noLength();
        }
        // Closing would read the rest. A body read to its end has given its connection back, out of reach of the abort.
        return new Download(body, reply.contentLength(), reply.contentRange(), reply.eTag(), body::abort);
    }

    @Override
    public Listed head(String key) {
        try {
            HeadObjectResponse reply = headObject(key);
            return new Listed(key, reply.contentLength(), reply.eTag());
        } catch (S3Exception e) {
            if (e.statusCode() >= 500) {
                throw e;
            }
            // The reply to HEAD has no body to tell a missing object from a missing bucket. The reply to GET has.
            try (Download found = get(key, null)) {
                return new Listed(key, found.length(), found.version());
            } catch (IOException closing) {
                throw new UncheckedIOException(closing);
            }
        }
    }

    @Override
    public Page list(String prefix, @Nullable String token) {
        ListObjectsV2Response page = client.listObjectsV2(request -> request.bucket(bucket)
                .prefix(prefix)
                .maxKeys(PAGE_KEYS)
                .encodingType(EncodingType.URL)
                .continuationToken(token));
        return new Page(
                page.contents().stream()
                        .map(object -> new Listed(object.key(), object.size(), object.eTag()))
                        .toList(),
                Boolean.TRUE.equals(page.isTruncated()) ? page.nextContinuationToken() : null);
    }

    @Override
    public void delete(String key) {
        client.listMultipartUploadsPaginator(request -> request.bucket(bucket).prefix(key)).uploads().stream()
                .filter(upload -> upload.key().equals(key))
                .forEach(upload -> abortUpload(key, upload.uploadId()));
        client.deleteObject(request -> request.bucket(bucket).key(key));
    }

    @Override
    public Refusal explain(Exception failure) {
        return S3Errors.explain(failure, bucket, connection).without(S3Connection.secrets(settings));
    }

    @Override
    public void close() {
        client.close();
    }

    private HeadObjectResponse headObject(String key) {
        return client.headObject(request -> request.bucket(bucket).key(key));
    }

    private void abortUpload(String key, String id) {
        try {
            client.abortMultipartUpload(
                    request -> request.bucket(bucket).key(key).uploadId(id));
        } catch (S3Exception e) {
            if (!S3Errors.code(e).equals(S3Errors.NO_UPLOAD)) {
                throw e;
            }
        }
    }

    private PutObjectRequest.Builder putRequest(String key, Payload payload) {
        return PutObjectRequest.builder()
                .bucket(bucket)
                .key(key)
                .contentMD5(md5(payload))
                .overrideConfiguration(deadline(payload));
    }

    private AwsRequestOverrideConfiguration deadline(Payload payload) {
        return AwsRequestOverrideConfiguration.builder()
                .apiCallAttemptTimeout(settings.timeoutToSend(payload.length()))
                .build();
    }

    private static String md5(Payload payload) {
        return Base64.getEncoder().encodeToString(payload.md5());
    }

    private static RequestBody body(Payload payload) {
        return RequestBody.fromContentProvider(
                () -> new ByteArrayInputStream(payload.bytes(), 0, payload.length()), payload.length(), CONTENT_TYPE);
    }

    private final class Multipart implements Parts {
        private final String key;
        private final String id;
        private final String mark;

        Multipart(String key, String id, String mark) {
            this.key = key;
            this.id = id;
            this.mark = mark;
        }

        @Override
        public String send(int number, Payload payload) {
            return client.uploadPart(
                            request -> request.bucket(bucket)
                                    .key(key)
                                    .uploadId(id)
                                    .partNumber(number)
                                    .contentMD5(md5(payload))
                                    .overrideConfiguration(deadline(payload)),
                            body(payload))
                    .eTag();
        }

        @Override
        public void complete(List<String> names) {
            List<CompletedPart> parts = IntStream.range(0, names.size())
                    .mapToObj(index -> CompletedPart.builder()
                            .partNumber(index + 1)
                            .eTag(names.get(index))
                            .build())
                    .toList();
            try {
                client.completeMultipartUpload(request ->
                        request.bucket(bucket).key(key).uploadId(id).multipartUpload(upload -> upload.parts(parts)));
            } catch (S3Exception e) {
                // An earlier attempt, whose reply was lost, may have used the parts up.
                if (!isStored()) {
                    throw e;
                }
            }
        }

        @Override
        public void abort() {
            abortUpload(key, id);
        }

        private boolean isStored() {
            try {
                return mark.equals(headObject(key).metadata().get(MARK));
            } catch (S3Exception e) {
                if (e.statusCode() >= 500) {
                    throw e;
                }
                return false;
            }
        }
    }
}
