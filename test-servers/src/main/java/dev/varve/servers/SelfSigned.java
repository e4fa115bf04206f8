package dev.varve.servers;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A new certificate for loopback, and its key, in PEM. */
public record SelfSigned(String certificate, String key) {
    private static final String NAME = "loopback";

    /** {@code algorithm} is {@code RSA} or {@code EC}. */
    public static SelfSigned make(String algorithm) throws IOException, GeneralSecurityException {
        Path folder = ServerProcess.newFolder();
        List<String> command = new ArrayList<>(
                List.of(ServerProcess.tool("keytool"), "-keyalg", algorithm, "-alias", NAME, "-storepass", NAME));
        command.addAll(List.of(
                "-genkeypair -keystore store -dname CN=localhost -ext san=dns:localhost,ip:127.0.0.1".split(" ")));
        try (ServerProcess keytool = new ServerProcess(folder, Map.of(), command)) {
            keytool.awaitSuccess();
            KeyStore store = KeyStore.getInstance(folder.resolve("store").toFile(), NAME.toCharArray());
            return new SelfSigned(
                    pem("CERTIFICATE", store.getCertificate(NAME).getEncoded()),
                    pem("PRIVATE KEY", store.getKey(NAME, NAME.toCharArray()).getEncoded()));
        }
    }

    /** For a client that trusts this certificate and no other. */
    public SSLContext trusted() throws IOException, GeneralSecurityException {
        Certificate parsed = CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(certificate.getBytes(US_ASCII)));
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        store.setCertificateEntry(NAME, parsed);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    private static String pem(String label, byte[] content) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content) + "\n-----END " + label
                + "-----\n";
    }
}
