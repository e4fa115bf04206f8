package dev.varve.objects;

import static dev.varve.objects.ObjectStoreContract.assertFault;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.policy.Store;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

class ObjectStoresTest {
    @Test
    void withoutTheSdksAFolderWorksAndACloudNamesWhatToAdd(@TempDir Path folder) throws Exception {
        URL[] path = Stream.of(Opening.class, ObjectStores.class, Store.class, Fault.class, Logger.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader bare = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            @SuppressWarnings("unchecked")
            BinaryOperator<String> opening = (BinaryOperator<String>)
                    bare.loadClass(Opening.class.getName()).getConstructor().newInstance();

            assertThat(opening.apply("FILE", folder.toString())).isEqualTo("file://" + folder + "/k");
            assertThat(opening.apply("S3", "b"))
                    .contains("s3://b", "add software.amazon.awssdk:s3 and software.amazon.awssdk:apache5-client");
            assertThat(opening.apply("AZURE", "b"))
                    .contains(
                            "ms://b", "add com.azure:azure-storage-blob and com.azure:azure-core-http-jdk-httpclient");
        }
    }

    @Test
    void aBadLimitIsRefusedOnOpening() {
        Store.Remote store = new Store.Remote(Store.Service.S3, "b", "");

        assertFault(
                Fault.Kind.STATE,
                () -> ObjectStores.open(store, Map.of("VARVE_OBJSTR_ATTEMPTS", "0"), new LocalDisk()),
                "VARVE_OBJSTR_ATTEMPTS must be a whole number above 0");
    }

    /** Gives an object's address, or why the store does not open. */
    public static final class Opening implements BinaryOperator<String> {
        @Override
        public String apply(String service, String bucket) {
            Store.Remote remote = new Store.Remote(Store.Service.valueOf(service), bucket, "");
            try (ObjectStore store = ObjectStores.open(remote, Map.of(), new LocalDisk())) {
                return store.describe("k");
            } catch (Fault e) {
                return e.getMessage();
            }
        }
    }
}
