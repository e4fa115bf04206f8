package dev.varve.objects.remote;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;

/**
 * Why one attempt failed. It has no cause, because the SDKs' exceptions hold requests and replies, and with them
 * signatures and tokens.
 */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MOST_CAUSES = 20;

    /** What the caller can make of it. */
    public enum Kind {
        /** Another attempt may succeed. */
        PASSING,
        LASTING,
        /** The bucket is there, and the object is not. */
        NO_OBJECT,
        /** The range starts after the object's end. */
        TOO_SHORT,
        CONDITION_FAILED
    }

    private final Kind kind;
    private final String reason;

    public Refusal(Kind kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
        this.reason = reason;
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return reason;
    }

    /** For a reason that quotes a service or a library, either of which may repeat what it was given. */
    public Refusal without(List<String> secrets) {
        return new Refusal(kind, secrets.stream().reduce(reason, (text, secret) -> text.replace(secret, "***")));
    }

    public static Refusal noLength() {
        return lasting("the service did not say how long the object is");
    }

    public static Refusal lasting(String reason) {
        return new Refusal(Kind.LASTING, reason);
    }

    public static Refusal damagedInTransit() {
        return new Refusal(Kind.PASSING, "the bytes that arrived did not match their checksum");
    }

    public static Refusal timedOut(Endpoint endpoint) {
        return new Refusal(
                Kind.PASSING,
                "the request to " + endpoint + " timed out; if it is only slow, raise " + Settings.TIMEOUT);
    }

    /** A reply that the service's own codes do not explain. */
    public static Refusal ofStatus(int status, String detail) {
        Kind kind = switch (status) {
            case 408, 429, 500, 502, 503, 504 -> Kind.PASSING;
            case 412 -> Kind.CONDITION_FAILED;
            case 416 -> Kind.TOO_SHORT;
            default -> Kind.LASTING;
        };
        return new Refusal(kind, "the service answered " + status + (detail.isBlank() ? "" : " " + detail.strip()));
    }

    /** A failure to get a reply. */
    public static Refusal ofTransport(Exception failure, Endpoint endpoint) {
        List<Throwable> causes = causes(failure);
        Throwable root = causes.get(causes.size() - 1);
        String detail =
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
        String advice = "; check " + endpoint.variable();
        if (any(causes, UnknownHostException.class, UnresolvedAddressException.class)) {
            return new Refusal(Kind.PASSING, endpoint + " is unreachable: its host is unknown" + advice);
        }
        if (any(causes, ConnectException.class, NoRouteToHostException.class)) {
            return new Refusal(Kind.PASSING, endpoint + " is unreachable" + advice);
        }
        if (any(causes, SocketTimeoutException.class, HttpTimeoutException.class, TimeoutException.class)) {
            return timedOut(endpoint);
        }
        if (any(causes, SSLHandshakeException.class)) {
            return new Refusal(Kind.PASSING, "no secure connection to " + endpoint + " (" + detail + ")" + advice);
        }
        return new Refusal(Kind.PASSING, "the exchange with " + endpoint + " broke off: " + detail);
    }

    /** An SDK may clear the thread's flag when it wraps the exception. */
    static boolean isInterrupt(Exception failure) {
        return any(causes(failure), InterruptedException.class);
    }

    private static List<Throwable> causes(Exception failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .toList();
    }

    private static boolean any(List<Throwable> causes, Class<?>... types) {
        return Stream.of(types).anyMatch(type -> causes.stream().anyMatch(type::isInstance));
    }
}
