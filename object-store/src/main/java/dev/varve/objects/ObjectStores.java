package dev.varve.objects;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.policy.Store;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Opens the object store that a tier names. */
public final class ObjectStores {
    /** An optional library, and a class that shows it is there. */
    private record Artifact(String name, String witness) {}

    private static final List<Artifact> S3 = List.of(
            new Artifact("software.amazon.awssdk:s3", "software.amazon.awssdk.services.s3.S3Client"),
            new Artifact(
                    "software.amazon.awssdk:apache5-client", "software.amazon.awssdk.http.apache5.Apache5HttpClient"));
    private static final List<Artifact> AZURE = List.of(
            new Artifact("com.azure:azure-storage-blob", "com.azure.storage.blob.BlobContainerClient"),
            new Artifact(
                    "com.azure:azure-core-http-jdk-httpclient",
                    "com.azure.core.http.jdk.httpclient.JdkHttpClientBuilder"));

    private ObjectStores() {}

    /** Connects to nothing, and looks for no credentials, until the store is first used. */
    public static ObjectStore open(Store.Remote store, Map<String, String> environment, Disk disk) {
        return switch (store.service()) {
            case FILE -> new FileStore(disk, Path.of(store.bucket()));
            case S3 -> load("dev.varve.objects.s3.S3Bucket", S3, store, environment);
            case AZURE -> load("dev.varve.objects.azure.AzureBucket", AZURE, store, environment);
        };
    }

    private static ObjectStore load(
            String className, List<Artifact> needs, Store.Remote store, Map<String, String> environment) {
        List<String> missing = needs.stream()
                .filter(artifact -> !isPresent(artifact))
                .map(Artifact::name)
                .toList();
        if (!missing.isEmpty()) {
            throw new Fault(
                    Fault.Kind.STATE,
                    "cannot use " + store + ": add " + String.join(" and ", missing) + " to the class path");
        }
        try {
            return (ObjectStore) Class.forName(className)
                    .getMethod("store", Store.Remote.class, Map.class)
                    .invoke(null, store, environment);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof Fault fault ? fault : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(className + " does not fit this release", e);
        }
    }

    private static boolean isPresent(Artifact artifact) {
        try {
            Class.forName(artifact.witness(), false, ObjectStores.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | NoClassDefFoundError e) {
            return false;
        }
    }
}
