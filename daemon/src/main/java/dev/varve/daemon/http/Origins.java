package dev.varve.daemon.http;

import static java.util.stream.Collectors.toSet;

import dev.varve.daemon.service.Refusal;
import dev.varve.formats.text.Visible;
import java.net.InetAddress;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps web pages away from a daemon that asks for no token. A page on another site shows itself by its {@code Origin},
 * and one whose name has been pointed at this machine by its {@code Host}.
 */
public record Origins(Set<String> names, boolean anyAddress) {
    private static final Pattern HOST = Pattern.compile("(\\[[\\p{XDigit}:.]+]|[^:\\[\\]]+)(:\\d+)?");
    private static final Pattern LOOPBACK = Pattern.compile("127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[.*]");

    public static Origins of(String host, InetAddress address, Map<String, String> environment) {
        return new Origins(
                Stream.concat(
                                Stream.of("localhost", host),
                                Stream.of(environment
                                        .getOrDefault("VARVE_ALLOWED_HOSTS", "")
                                        .split(",", -1)))
                        .map(name -> name.strip().toLowerCase(Locale.ROOT))
                        .collect(toSet()),
                !address.isLoopbackAddress());
    }

    void check(@Nullable String host, @Nullable String origin) {
        Matcher parts = HOST.matcher(host == null ? "localhost" : host.toLowerCase(Locale.ROOT));
        if (!parts.matches()
                || !(names.contains(parts.group(1))
                        || (anyAddress ? ADDRESS : LOOPBACK)
                                .matcher(parts.group(1))
                                .matches())) {
            throw new Refusal(
                    Refusal.FORBIDDEN,
                    "without authentication, the Host " + Visible.excerpt(String.valueOf(host))
                            + " must be in VARVE_ALLOWED_HOSTS");
        }
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw new Refusal(
                    Refusal.FORBIDDEN,
                    "without authentication, a page from " + Visible.excerpt(origin) + " may not call the daemon");
        }
    }
}
