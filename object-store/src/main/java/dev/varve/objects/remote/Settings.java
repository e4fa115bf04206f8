package dev.varve.objects.remote;

import dev.varve.fault.Fault;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The variables that configure a cloud store. A blank one is unset. Not a record, which would print its secrets. */
public final class Settings {
    static final String TIMEOUT = "VARVE_OBJSTR_TIMEOUT_MS";
    private static final String ATTEMPTS = "VARVE_OBJSTR_ATTEMPTS";

    /** A request may take one more timeout for each so many bytes that it sends. */
    private static final int BYTES_PER_TIMEOUT = 4 << 20;

    private final Map<String, String> environment;
    private final Duration timeout;
    private final int attempts;

    public Settings(Map<String, String> environment) {
        this.environment = Map.copyOf(environment);
        this.timeout = Duration.ofMillis(positive(TIMEOUT, 30_000));
        this.attempts = positive(ATTEMPTS, 6);
    }

    public Optional<String> value(String variable) {
        return Optional.ofNullable(environment.get(variable)).map(String::strip).filter(text -> !text.isEmpty());
    }

    /** The name of the first of these that is set. */
    public Optional<String> firstSet(String... variables) {
        return Stream.of(variables).filter(name -> value(name).isPresent()).findFirst();
    }

    /** The longest wait for a connection, a reply or the next bytes of a body. */
    public Duration timeout() {
        return timeout;
    }

    /** The longest time for sending a body and getting the reply. A socket has no timeout of its own for writes. */
    public Duration timeoutToSend(int bytes) {
        return timeout.multipliedBy(1L + bytes / BYTES_PER_TIMEOUT);
    }

    int attempts() {
        return attempts;
    }

    private int positive(String variable, int otherwise) {
        String text = value(variable).orElse(String.valueOf(otherwise));
        if (!text.matches("[1-9][0-9]{0,8}")) {
            throw new Fault(Fault.Kind.STATE, variable + " must be a whole number above 0, not '" + text + "'");
        }
        return Integer.parseInt(text);
    }
}
