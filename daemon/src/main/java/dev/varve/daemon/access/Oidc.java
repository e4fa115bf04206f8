package dev.varve.daemon.access;

import static java.util.stream.Collectors.toSet;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.varve.fault.Fault;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the signed tokens of an OpenID Connect provider. Its keys are fetched when first needed, and again as they
 * change.
 */
final class Oidc {
    private static final Logger LOG = LoggerFactory.getLogger(Oidc.class);
    private static final String ROLE_PREFIX = "varve.";
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MOST_BYTES = 1 << 20;
    private static final long RETRY_NANOS = Duration.ofSeconds(5).toNanos();

    /** Keys that were fetched serve this long while the provider is down. */
    private static final Duration OUTAGE = Duration.ofHours(12);

    private final String issuer;
    private final String audience;
    private final List<String> rolesClaim;
    private final ResourceRetriever retriever =
            new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MOST_BYTES);
    private @Nullable DefaultJWTProcessor<SecurityContext> processor;
    private long nextAttempt = System.nanoTime();

    Oidc(String issuer, String audience, String rolesClaim) {
        this.issuer = requireSafe("VARVE_OIDC_ISSUER", issuer);
        this.audience = audience;
        this.rolesClaim = List.of(rolesClaim.split("\\.", -1));
        if (audience.isEmpty()) {
            throw Fault.request("VARVE_OIDC_AUDIENCE must be set too, or a token for any other service would do");
        }
    }

    Grant check(String token) {
        try {
            SignedJWT signed = SignedJWT.parse(token);
            JWTClaimsSet claims = processor().process(signed, null);
            return new Grant(rolesIn(claims), claims.getExpirationTime().toInstant());
        } catch (ParseException | BadJOSEException | RateLimitReachedException e) {
            throw Denied.unknown("the token is not valid, or has expired");
        } catch (JOSEException e) {
            throw unavailable(e);
        }
    }

    /** A provider's roles are for many services, and its plain "admin" need not be meant for this one. */
    private Set<Role> rolesIn(JWTClaimsSet claims) {
        Object value = claims.getClaims();
        for (String name : rolesClaim) {
            value = value instanceof Map<?, ?> members ? members.get(name) : null;
        }
        Stream<?> words = value instanceof List<?> list
                ? list.stream()
                : Stream.of(String.valueOf(value).split(" ", -1));
        return words.map(String::valueOf)
                .filter(word -> word.startsWith(ROLE_PREFIX))
                .flatMap(word -> Role.named(word.substring(ROLE_PREFIX.length())).stream())
                .collect(toSet());
    }

    private synchronized DefaultJWTProcessor<SecurityContext> processor() {
        if (processor == null) {
            if (System.nanoTime() - nextAttempt < 0) {
                throw new Fault(Fault.Kind.STATE, "the keys of the OIDC provider cannot be fetched yet");
            }
            try {
                processor = discover();
            } catch (IOException | ParseException | IllegalArgumentException | Fault e) {
                nextAttempt = System.nanoTime() + RETRY_NANOS;
                throw unavailable(e);
            }
        }
        return processor;
    }

    private DefaultJWTProcessor<SecurityContext> discover() throws IOException, ParseException {
        URL document = URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration")
                .toURL();
        Map<String, Object> provider =
                JSONObjectUtils.parse(retriever.retrieveResource(document).getContent());
        URL keys = URI.create(requireSafe("its jwks_uri", String.valueOf(provider.get("jwks_uri"))))
                .toURL();
        DefaultJWTProcessor<SecurityContext> made = new DefaultJWTProcessor<>();
        made.setJWSTypeVerifier(
                new DefaultJOSEObjectTypeVerifier<>(JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
        made.setJWSKeySelector(new JWSVerificationKeySelector<>(
                JWSAlgorithm.Family.SIGNATURE,
                JWKSourceBuilder.create(keys, retriever)
                        .refreshAheadCache(false)
                        .outageTolerant(OUTAGE.toMillis())
                        .build()));
        made.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                audience, new JWTClaimsSet.Builder().issuer(issuer).build(), Set.of("exp")));
        return made;
    }

    private static Fault unavailable(Exception cause) {
        LOG.warn("the keys of the OIDC provider cannot be fetched: {}", cause.toString());
        return new Fault(Fault.Kind.STATE, "the keys of the OIDC provider cannot be fetched", cause);
    }

    private static String requireSafe(String what, String url) {
        if (!url.matches("(https://[^/@\\s]+|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?)(/\\S*)?")) {
            throw Fault.request(what + " must be an https URL, or http on this machine");
        }
        return url;
    }
}
