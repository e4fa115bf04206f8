package dev.varve.daemon.access;

import dev.varve.fault.Fault;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells what a token allows. With no tokens and no provider set, anybody may do anything. Thread-safe. */
public final class Access {
    private static final Logger LOG = LoggerFactory.getLogger(Access.class);

    private final List<Supplier<Tokens>> tokens = new ArrayList<>();
    private final @Nullable Oidc oidc;
    private volatile boolean started;

    public Access(Map<String, String> environment) {
        setting(environment, "VARVE_TOKENS")
                .map(text -> Tokens.parse("VARVE_TOKENS", text, this::wrongEntry))
                .ifPresent(fixed -> tokens.add(() -> fixed));
        setting(environment, "VARVE_TOKENS_FILE")
                .ifPresent(file -> tokens.add(new Reloaded<>(
                        List.of(Path.of(file)), texts -> Tokens.parse(file, texts.get(0), this::wrongEntry))));
        oidc = setting(environment, "VARVE_OIDC_ISSUER")
                .map(issuer -> new Oidc(
                        issuer,
                        setting(environment, "VARVE_OIDC_AUDIENCE").orElse(""),
                        setting(environment, "VARVE_OIDC_ROLES_CLAIM").orElse("roles")))
                .orElse(null);
        started = true;
    }

    public boolean isOpen() {
        return tokens.isEmpty() && oidc == null;
    }

    /** Throws {@link Denied} for a token that is not known. */
    public Grant check(String token) {
        if (isOpen()) {
            return Grant.ALL;
        }
        if (token.isEmpty()) {
            throw Denied.unknown("this needs a token");
        }
        Optional<Set<Role>> fixed = tokens.stream()
                .flatMap(some -> some.get().rolesOf(token).stream())
                .findFirst();
        if (fixed.isPresent()) {
            return new Grant(fixed.get(), Instant.MIN);
        }
        if (oidc == null) {
            throw Denied.unknown("the token is not valid");
        }
        return oidc.check(token);
    }

    /**
     * For a connection that outlasts its request. Its token may expire or be withdrawn meanwhile, and is then denied.
     */
    public Supplier<Grant> session(String token) {
        AtomicReference<Grant> last = new AtomicReference<>(check(token));
        return () -> last.updateAndGet(grant -> Instant.now().isBefore(grant.until()) ? grant : check(token));
    }

    /** The token with which this process calls a daemon, or the empty text. */
    public static String ownToken(String variable, Map<String, String> environment) {
        String token = environment.getOrDefault(variable, "").strip();
        if (!token.matches("\\p{Graph}*")) {
            throw Fault.request(variable + " has characters that no token has");
        }
        return token;
    }

    /** Whether this value of {@code KXI_AUTH_DISABLED} lets other machines in without a token. */
    public static boolean isWaivedBy(String value) {
        return List.of("1", "true").contains(value);
    }

    static Optional<String> setting(Map<String, String> environment, String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    /** Once it is running, a slip in one entry must not keep another that was withdrawn. */
    private void wrongEntry(Fault fault) {
        if (!started) {
            throw fault;
        }
        LOG.warn("{}; it is left out", fault.getMessage());
    }
}
