package dev.varve.daemon.gateway;

import static java.util.stream.Collectors.toSet;

import dev.varve.fault.Fault;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Where a gateway's daemons are. */
public interface Addresses {
    /** As they are now. */
    Set<URI> resolve() throws UnknownHostException;

    /** Reads {@code host:port}, or a URL with no more than that. */
    static URI parse(String text) {
        try {
            URI url = new URI(text.contains("://") ? text : "http://" + text);
            if (List.of("http", "https").contains(url.getScheme())
                    && url.getHost() != null
                    && url.getUserInfo() == null
                    && url.getPort() <= 65_535
                    && url.getQuery() == null
                    && url.getPath().matches("/?")) {
                return new URI(url.getScheme(), null, url.getHost(), url.getPort(), null, null, null);
            }
        } catch (URISyntaxException | NullPointerException e) {
            // Refused below, where it is not quoted, since it may hold a password.
        }
        throw Fault.request(
                "a daemon's address is host:port, http://host:port or https://host:port, without credentials or a path");
    }

    static Addresses listed(List<URI> urls) {
        return () -> Set.copyOf(urls);
    }

    /** A daemon at each address that the URL's host has. */
    static Addresses named(URI url) {
        return () -> Arrays.stream(InetAddress.getAllByName(url.getHost()))
                .map(address -> address instanceof Inet6Address
                        ? "[" + address.getHostAddress() + "]"
                        : address.getHostAddress())
                .map(host ->
                        URI.create(url.getScheme() + "://" + host + (url.getPort() < 0 ? "" : ":" + url.getPort())))
                .collect(toSet());
    }
}
