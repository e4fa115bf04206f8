package dev.varve.objects.azure;

import com.azure.core.credential.AzureSasCredential;
import com.azure.storage.blob.BlobServiceClientBuilder;
import com.azure.storage.common.StorageSharedKeyCredential;
import dev.varve.objects.remote.Endpoint;
import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.Settings;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A storage account and the way into it. The SDK's own parser is not used, since its errors quote what they read. */
final class AzureAccount {
    private static final String ACCOUNT = "AZURE_STORAGE_ACCOUNT";
    private static final String KEY = "AZURE_STORAGE_SHARED_KEY";
    private static final String ENDPOINT = "AZURE_STORAGE_SERVICE_ENDPOINT";
    private static final String CONNECTION = "AZURE_STORAGE_CONNECTION_STRING";
    private static final String PUBLIC_CLOUD = "core.windows.net";

    private final Endpoint endpoint;
    private final String variables;
    private final String secret;
    private final Consumer<BlobServiceClientBuilder> signer;

    private AzureAccount(
            Endpoint endpoint, String variables, String secret, Consumer<BlobServiceClientBuilder> signer) {
        this.endpoint = endpoint;
        this.variables = variables;
        this.secret = secret;
        this.signer = signer;
    }

    static AzureAccount of(Settings settings) {
        return settings.value(CONNECTION).map(AzureAccount::parse).orElseGet(() -> {
            String advice = "no credentials were found; set " + ACCOUNT + " and " + KEY + ", or " + CONNECTION;
            String name = name(settings.value(ACCOUNT).orElseThrow(() -> Refusal.lasting(advice)), ACCOUNT);
            String key = key(settings.value(KEY).orElseThrow(() -> Refusal.lasting(advice)), KEY);
            Endpoint endpoint = settings.value(ENDPOINT)
                    .map(text -> Endpoint.parse(text, ENDPOINT))
                    .orElseGet(() -> Endpoint.parse("https://" + name + ".blob." + PUBLIC_CLOUD, ACCOUNT));
            return shared(endpoint, KEY + " and " + ACCOUNT, name, key);
        });
    }

    Endpoint endpoint() {
        return endpoint;
    }

    /** The variables that the credentials came from. */
    String variables() {
        return variables;
    }

    String secret() {
        return secret;
    }

    BlobServiceClientBuilder clientBuilder() {
        BlobServiceClientBuilder builder = new BlobServiceClientBuilder().endpoint(endpoint.toString());
        signer.accept(builder);
        return builder;
    }

    private static AzureAccount parse(String connection) {
        Map<String, String> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String field : connection.split(";", -1)) {
            int equals = field.indexOf('=');
            if (equals > 0) {
                fields.put(
                        field.substring(0, equals).strip(),
                        field.substring(equals + 1).strip());
            } else if (!field.isBlank()) {
                throw Refusal.lasting(CONNECTION + " is malformed: it must be Name=value pairs between semicolons");
            }
        }
        String address = fields.get("BlobEndpoint");
        if (address == null) {
            address = fields.getOrDefault("DefaultEndpointsProtocol", "https") + "://" + name(fields) + ".blob."
                    + fields.getOrDefault("EndpointSuffix", PUBLIC_CLOUD);
        }
        Endpoint endpoint = Endpoint.parse(address, CONNECTION);
        String key = fields.get("AccountKey");
        if (key != null) {
            return shared(endpoint, CONNECTION, name(fields), key(key, "AccountKey in " + CONNECTION));
        }
        String signature = fields.getOrDefault("SharedAccessSignature", "");
        if (!signature.matches("[\\w?&=%:.,+/~-]+") || signature.matches(".*%(?!\\p{XDigit}{2}).*")) {
            throw Refusal.lasting(CONNECTION + " has no AccountKey, and no well-formed SharedAccessSignature");
        }
        return new AzureAccount(
                endpoint, CONNECTION, signature, builder -> builder.credential(new AzureSasCredential(signature)));
    }

    private static AzureAccount shared(Endpoint endpoint, String variables, String name, String key) {
        return new AzureAccount(
                endpoint, variables, key, builder -> builder.credential(new StorageSharedKeyCredential(name, key)));
    }

    private static String name(Map<String, String> fields) {
        return name(fields.getOrDefault("AccountName", ""), "AccountName in " + CONNECTION);
    }

    private static String name(String text, String source) {
        if (!text.matches("[a-z0-9]{3,24}")) {
            throw Refusal.lasting(source + " must be 3 to 24 lower-case letters and digits");
        }
        return text;
    }

    private static String key(String text, String source) {
        Refusal malformed = Refusal.lasting(source + " is not a key in Base64");
        try {
            if (Base64.getDecoder().decode(text).length == 0) {
                throw malformed;
            }
            return text;
        } catch (IllegalArgumentException e) {
            throw malformed;
        }
    }
}
