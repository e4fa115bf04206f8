package dev.varve.integration;

import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The provider is two documents on loopback: its description and its keys. */
class OidcTest extends ServedTest {
    private HttpServer provider;
    private RSAKey key;
    private String issuer;

    @BeforeEach
    void provide() throws Exception {
        key = new RSAKeyGenerator(2048).keyID("one").generate();
        provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer = "http://127.0.0.1:" + provider.getAddress().getPort() + "/realm";
        serve("/realm/.well-known/openid-configuration", "{\"jwks_uri\":\"" + issuer + "/keys\"}");
        serve("/realm/keys", new JWKSet(key).toString());
        provider.start();
        served.environment.putAll(Map.of(
                "VARVE_OIDC_ISSUER",
                issuer,
                "VARVE_OIDC_AUDIENCE",
                "harbour",
                "VARVE_OIDC_ROLES_CLAIM",
                "realm_access.roles"));
    }

    @AfterEach
    void stopProviding() {
        provider.stop(0);
    }

    @Test
    void aSignedTokenHasItsRolesOnBothProtocols() throws Exception {
        Client client = served.start();
        String token = sign(claims(), key);

        client.as(token).post("/publish/tide", tide(0)).ok();
        assertThat(Kdb.query(served.q(token), "table", "tide").at("id")).isEqualTo(new long[] {0});
        assertThat(client.as(token).post("/eod").refusal(403)).contains("admin");
    }

    @Test
    void anyOtherTokenIsRefused() throws Exception {
        Client client = served.start();
        SignedJWT symmetric = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("one").build(), claims().build());
        symmetric.sign(new MACSigner(key.toPublicKey().getEncoded()));

        assertThat(List.of(
                        sign(claims().expirationTime(Date.from(Instant.now().minusSeconds(600))), key),
                        sign(claims().expirationTime(null), key),
                        sign(claims().audience("another"), key),
                        sign(claims().issuer(issuer + "2"), key),
                        sign(claims(), new RSAKeyGenerator(2048).keyID("one").generate()),
                        sign(claims(), new RSAKeyGenerator(2048).keyID("two").generate()),
                        new PlainJWT(claims().build()).serialize(),
                        symmetric.serialize(),
                        "a.b.c"))
                .allSatisfy(token -> {
                    client.as(token).get("/status").refusal(401);
                    assertThatThrownBy(() -> served.q(token)).hasMessage("access");
                });
    }

    @Test
    void aProviderThatIsDownLetsNobodyIn() throws Exception {
        provider.removeContext("/realm/keys");

        assertThat(served.start().as(sign(claims(), key)).get("/status").refusal(503))
                .contains("OIDC provider");
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuer)
                .audience("harbour")
                .expirationTime(Date.from(Instant.now().plusSeconds(600)))
                .claim("realm_access", Map.of("roles", List.of("varve.read", "varve.write", "admin")));
    }

    private static String sign(JWTClaimsSet.Builder claims, RSAKey key) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(), claims.build());
        token.sign(new RSASSASigner(key));
        return token.serialize();
    }

    private void serve(String path, String document) {
        provider.createContext(path, exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(document.getBytes(UTF_8));
            }
        });
    }
}
