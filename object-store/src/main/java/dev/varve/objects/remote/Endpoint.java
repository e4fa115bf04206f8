package dev.varve.objects.remote;

import java.net.URI;
import java.net.URISyntaxException;

/**
 * Where a service is.
 *
 * @param variable the setting that it came from
 */
public record Endpoint(URI uri, String variable) {
    /** A bad value is not repeated in the message, since it may hold a password or a token. */
    public static Endpoint parse(String text, String variable) {
        Refusal malformed =
                Refusal.lasting(variable + " must give an endpoint such as https://host:port, with no user or query");
        try {
            URI uri = new URI(text.replaceFirst("/+$", ""));
            boolean web = "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
            if (!web || uri.getHost() == null || uri.getUserInfo() != null || uri.getQuery() != null) {
                throw malformed;
            }
            return new Endpoint(uri, variable);
        } catch (URISyntaxException e) {
            throw malformed;
        }
    }

    /** If so, it is not to be reached through the machine's HTTP proxy. */
    public boolean isLoopback() {
        return uri.getHost().matches("localhost|127(\\.[0-9]+){3}|\\[::1]");
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
