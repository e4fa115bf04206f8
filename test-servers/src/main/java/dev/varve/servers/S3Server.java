package dev.varve.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** S3Proxy. It checks keys and signatures, and takes any region. */
public final class S3Server implements ObjectServer {
    private static final String KEY_ID = "varve-test-key";
    private static final String SECRET = "varve-test-secret";
    private static final Pattern PORT_LINE = Pattern.compile("Started .*127\\.0\\.0\\.1:([1-9][0-9]*)}");

    private final Path buckets;
    private final ServerProcess process;
    private final URI endpoint;

    private S3Server() throws IOException {
        Path folder = ServerProcess.newFolder();
        buckets = Files.createDirectory(folder.resolve("buckets"));
        Path properties = Files.write(
                folder.resolve("s3proxy.properties"),
                List.of(
                        "s3proxy.endpoint=http://127.0.0.1:0",
                        "s3proxy.authorization=aws-v2-or-v4",
                        "s3proxy.identity=" + KEY_ID,
                        "s3proxy.credential=" + SECRET,
                        "jclouds.provider=filesystem-nio2",
                        "jclouds.identity=unused",
                        "jclouds.credential=unused",
                        "jclouds.filesystem.basedir=" + buckets));
        process = new ServerProcess(
                folder,
                Map.of("LC_ALL", "C.UTF-8", "LOG_LEVEL", "info"),
                List.of(
                        ServerProcess.tool("java"),
                        "-Xmx512m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        ServerProcess.MODULE.resolve("target/s3proxy.jar").toString(),
                        "--properties",
                        properties.toString()));
        endpoint = process.awaitEndpoint(PORT_LINE);
    }

    public static S3Server start() {
        try {
            return new S3Server();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public URI endpoint() {
        return endpoint;
    }

    @Override
    public Map<String, String> environment(URI via) {
        return Map.of(
                "AWS_ACCESS_KEY_ID",
                KEY_ID,
                "AWS_SECRET_ACCESS_KEY",
                SECRET,
                "AWS_REGION",
                "us-east-1",
                "AWS_EC2_METADATA_DISABLED",
                "true",
                "KX_S3_ENDPOINT",
                via.toString(),
                "KX_S3_USE_PATH_REQUEST_STYLE",
                "1");
    }

    @Override
    public void createBucket(String name) {
        try {
            Files.createDirectory(buckets.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
