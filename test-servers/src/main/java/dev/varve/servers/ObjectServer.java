package dev.varve.servers;

import java.net.URI;
import java.util.Map;

/** A running object server that starts empty. Closing it kills it and deletes its data. */
public interface ObjectServer extends AutoCloseable {
    /** Scheme, host and port. */
    URI endpoint();

    /** The variables with which Varve reaches this server by way of {@code endpoint}. */
    Map<String, String> environment(URI endpoint);

    default Map<String, String> environment() {
        return environment(endpoint());
    }

    void createBucket(String name);

    @Override
    void close();
}
