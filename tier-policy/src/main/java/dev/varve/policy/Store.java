package dev.varve.policy;

import java.nio.file.Path;

/** Where a tier keeps its rows. {@code toString} gives the place as a user would write it. */
public sealed interface Store {
    /** The stream tier's store. */
    record Memory() implements Store {
        @Override
        public String toString() {
            return "memory";
        }
    }

    /** A folder of column files. */
    record Local(Path path) implements Store {
        @Override
        public String toString() {
            return path.toString();
        }
    }

    /**
     * An object store.
     *
     * @param bucket the bucket or container; for {@link Service#FILE}, the absolute path of the folder that plays one
     * @param prefix the start of every key, with no slash at either end; may be empty
     */
    record Remote(Service service, String bucket, String prefix) implements Store {
        /** The key, from the bucket's root, of something at {@code relative} in this store. */
        public String key(String relative) {
            return prefix.isEmpty() ? relative : prefix + "/" + relative;
        }

        @Override
        public String toString() {
            return service.scheme + "://" + bucket + (prefix.isEmpty() ? "" : "/" + prefix);
        }
    }

    /** What serves an object store. */
    enum Service {
        S3("s3"),
        AZURE("ms"),
        /** A folder that stands in for a bucket. */
        FILE("file");

        private final String scheme;

        Service(String scheme) {
            this.scheme = scheme;
        }

        public String scheme() {
            return scheme;
        }
    }
}
