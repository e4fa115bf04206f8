package dev.varve.objects;

import static dev.varve.servers.AzureServer.ACCOUNT;
import static dev.varve.servers.AzureServer.KEY;
import static org.assertj.core.api.Assertions.assertThat;

import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.BlobServiceClientBuilder;
import com.azure.storage.blob.models.BlobStorageException;
import com.azure.storage.blob.models.BlockListType;
import com.azure.storage.blob.sas.BlobContainerSasPermission;
import com.azure.storage.blob.sas.BlobServiceSasSignatureValues;
import dev.varve.fault.Fault;
import dev.varve.policy.Store;
import dev.varve.servers.AzureServer;
import dev.varve.servers.FaultyProxy.Request;
import dev.varve.servers.ObjectServer;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AzureStoreTest extends RemoteStoreContract {
    private static final String CONNECTION = "AZURE_STORAGE_CONNECTION_STRING";
    private static final String SHARED_KEY = "AZURE_STORAGE_SHARED_KEY";

    @Override
    ObjectServer startServer() {
        return AzureServer.start();
    }

    @Override
    Store.Service service() {
        return Store.Service.AZURE;
    }

    @Override
    boolean completesUpload(Request request) {
        return request.target().contains("comp=blocklist");
    }

    @Override
    boolean hasUnfinished(String key) {
        try {
            return !container()
                    .getBlobClient(key)
                    .getBlockBlobClient()
                    .listBlocks(BlockListType.UNCOMMITTED)
                    .getUncommittedBlocks()
                    .isEmpty();
        } catch (BlobStorageException e) {
            assertThat(e.getStatusCode()).isEqualTo(404);
            return false;
        }
    }

    @Test
    void takesAnAccountAndItsKey() {
        try (ObjectStore keyed = open(bucket, account(KEY))) {
            upload(keyed, "k", text("x"));
        }

        assertThat(textOf("k")).isEqualTo("x");
    }

    @Test
    void namesAWrongKey() {
        assertRefused(account("aHVudGVyMg=="), "aHVudGVyMg", "key is wrong", SHARED_KEY);
    }

    @Test
    void namesAKeyThatTheRealServiceRejects() {
        proxy.answer(ANY, 403, Map.of("x-ms-error-code", "AuthenticationFailed"), "");

        assertRefused(proxy.environment(), KEY, "key or signature is wrong", CONNECTION);
    }

    @Test
    void namesAMalformedOrMissingKey() {
        assertRefused(account("hunter2!"), "hunter2", SHARED_KEY + " is not a key");
        assertRefused(account(""), KEY, "no credentials", SHARED_KEY, CONNECTION);
    }

    @Test
    void aSignatureAllowsWhatItNames() {
        upload(store, "k", text("x"));
        String signature = container()
                .generateSas(new BlobServiceSasSignatureValues(
                        OffsetDateTime.now(ZoneOffset.UTC).plusDays(1), BlobContainerSasPermission.parse("r")));
        String connection = "BlobEndpoint=" + endpoint() + ";SharedAccessSignature=" + signature;

        try (ObjectStore reader = open(bucket, Map.of(CONNECTION, connection))) {
            assertThat(reader.get("k").orElseThrow().bytes()).isEqualTo(text("x"));
            assertFault(Fault.Kind.IO, () -> reader.delete("k"), "access is denied", CONNECTION);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2",
                "AccountKey=hunter2",
                "AccountName=hunter2!;AccountKey=eA==",
                "AccountName=varvetest;AccountKey=hunter2!",
                "SharedAccessSignature=sig=hunter2%",
                "AccountName=varvetest;AccountKey=eA==;BlobEndpoint=http://127.0.0.1/?sig=hunter2"
            })
    void aMalformedConnectionStringIsNotRepeated(String fields) {
        assertRefused(Map.of(CONNECTION, "BlobEndpoint=" + endpoint() + ";" + fields), "hunter2", CONNECTION);
    }

    private Map<String, String> account(String key) {
        return Map.of("AZURE_STORAGE_ACCOUNT", ACCOUNT, SHARED_KEY, key, "AZURE_STORAGE_SERVICE_ENDPOINT", endpoint());
    }

    private String endpoint() {
        return server.endpoint() + "/" + ACCOUNT;
    }

    private BlobContainerClient container() {
        return new BlobServiceClientBuilder()
                .connectionString(server.environment().get(CONNECTION))
                .buildClient()
                .getBlobContainerClient(bucket);
    }
}
