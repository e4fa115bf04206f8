package dev.varve.daemon.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import java.io.ByteArrayInputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** The daemon's certificate and key, from PEM files. New connections follow those as they are renewed. */
public final class Tls extends X509ExtendedKeyManager {
    private static final String ALIAS = "varve";
    private static final Pattern PKCS8 = Pattern.compile("(?s)-----BEGIN PRIVATE KEY-----(.*?)-----END");
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private record Identity(PrivateKey key, List<X509Certificate> chain) {}

    private final Supplier<Identity> identity;

    private Tls(Path certificate, Path key) {
        identity =
                new Reloaded<>(List.of(certificate, key), texts -> read(certificate, texts.get(0), key, texts.get(1)));
    }

    /** Empty if TLS is not set. */
    public static Optional<SSLContext> of(Map<String, String> environment) {
        Optional<Path> certificate =
                Access.setting(environment, "VARVE_TLS_CERT").map(Path::of);
        Optional<Path> key = Access.setting(environment, "VARVE_TLS_KEY").map(Path::of);
        if (certificate.isPresent() != key.isPresent()) {
            throw Fault.request("set both VARVE_TLS_CERT and VARVE_TLS_KEY, or neither");
        }
        return certificate.map(file -> {
            try {
                SSLContext context = SSLContext.getInstance("TLS");
                context.init(new KeyManager[] {new Tls(file, key.orElseThrow())}, null, null);
                return context;
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    @Override
    public @Nullable String chooseEngineServerAlias(
            String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
        return chooseServerAlias(keyType, issuers, null);
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal @Nullable [] issuers, @Nullable Socket socket) {
        return identity.get().key().getAlgorithm().equals(keyType) ? ALIAS : null;
    }

    @Override
    public String[] getServerAliases(String keyType, Principal[] issuers) {
        return new String[] {ALIAS};
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
        return identity.get().chain().toArray(X509Certificate[]::new);
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
        return identity.get().key();
    }

    @Override
    public String[] getClientAliases(String keyType, Principal[] issuers) {
        return new String[0];
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return null;
    }

    private static Identity read(Path certificateFile, String certificates, Path keyFile, String pem) {
        List<X509Certificate> chain;
        try {
            chain =
                    CertificateFactory.getInstance("X.509")
                            .generateCertificates(new ByteArrayInputStream(certificates.getBytes(UTF_8)))
                            .stream()
                            .map(X509Certificate.class::cast)
                            .toList();
        } catch (CertificateException e) {
            chain = List.of();
        }
        if (chain.isEmpty()) {
            throw Fault.request(certificateFile + " is not a certificate in PEM");
        }
        Matcher block = PKCS8.matcher(pem);
        if (!block.find()) {
            throw Fault.request(
                    keyFile + " is not an unencrypted PKCS #8 key; convert it with: openssl pkcs8 -topk8 -nocrypt");
        }
        return new Identity(
                keyOf(chain.get(0).getPublicKey(), block.group(1))
                        .orElseThrow(() -> Fault.request(keyFile + " is not the key of " + certificateFile)),
                chain);
    }

    /** The two files are not replaced at one instant, so the pair is tried out. */
    private static Optional<PrivateKey> keyOf(PublicKey certified, String base64) {
        try {
            PrivateKey key = KeyFactory.getInstance(certified.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(base64)));
            Signature signature = Signature.getInstance(SIGNATURES.getOrDefault(certified.getAlgorithm(), ""));
            signature.initSign(key);
            byte[] proof = signature.sign();
            signature.initVerify(certified);
            return signature.verify(proof) ? Optional.of(key) : Optional.empty();
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
