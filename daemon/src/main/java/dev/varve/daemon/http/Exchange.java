package dev.varve.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Headers;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.Listening;
import dev.varve.daemon.service.Members;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Room;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Visible;
import dev.varve.request.GetData;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** One request, and the means to answer it. */
final class Exchange implements AutoCloseable {
    static final String JSON = "application/json";

    private static final int MOST_REQUEST_BYTES = 4 << 20;
    private static final int READ_BYTES = 1 << 20;
    private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

    private final Context context;
    private final Services services;
    private final Room.Claim room;
    private Map<?, ?> options = Map.of();

    Exchange(Context context, Services services) {
        this.context = context;
        this.services = services;
        this.room = services.room().claim();
    }

    Context context() {
        return context;
    }

    Node node() {
        return services.node();
    }

    String token() {
        String header = Objects.requireNonNullElse(context.header("Authorization"), "");
        return header.regionMatches(true, 0, "Bearer ", 0, 7)
                ? header.substring(7).strip()
                : "";
    }

    Optional<String> parameter(String name) {
        return Optional.ofNullable(context.queryParam(name));
    }

    /** One that is on by its name alone. */
    boolean flag(String name) {
        return parameter(name).filter(value -> !value.equals("false")).isPresent();
    }

    OptionalLong number(String name) {
        Optional<String> text = parameter(name);
        if (text.isPresent() && !text.get().matches("\\d{1,18}")) {
            throw Fault.request(
                    name + " must be a whole number that is not negative, and is " + Visible.excerpt(text.get()));
        }
        return text.stream().mapToLong(Long::parseLong).findFirst();
    }

    /** A slip in a name would otherwise change the meaning of a request without a word. */
    void allowParameters(List<String> names) {
        if (BAD_ESCAPE
                .matcher(Objects.requireNonNullElse(context.queryString(), ""))
                .find()) {
            throw Fault.request("the URL has a % that is not followed by two hex digits; write it as %25");
        }
        Members.requireKeys(context.queryParamMap(), names);
    }

    /** The body as a JSON object, which is empty if there is none. Its {@code opts} are taken out. */
    Map<?, ?> request() throws IOException {
        byte[] body = body(Math.min(MOST_REQUEST_BYTES, services.bounds().messageBytes()));
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
            Map<?, ?> members = text.isBlank() ? new HashMap<>() : GetData.members(text);
            options = Members.dictionary("opts", members.remove("opts"));
            return members;
        } catch (CharacterCodingException e) {
            throw new Fault(Fault.Kind.REQUEST, "the request is not UTF-8", e);
        }
    }

    Map<?, ?> options() {
        return options;
    }

    byte[] body(int mostBytes) throws IOException {
        String encoding = Objects.requireNonNullElse(context.header("Content-Encoding"), "identity")
                .toLowerCase(Locale.ROOT);
        if (!encoding.equals("identity") && !encoding.equals("gzip")) {
            throw new Refusal(Refusal.WRONG_MEDIA, "a body may be encoded with gzip, and in no other way");
        }
        requireWithin(context.req().getContentLengthLong(), mostBytes);
        try {
            InputStream in = context.req().getInputStream();
            return read(
                    encoding.equals("gzip")
                            ? GzipCompressorInputStream.builder()
                                    .setInputStream(in)
                                    .setDecompressConcatenated(true)
                                    .get()
                            : in,
                    mostBytes);
        } catch (IOException e) {
            throw new Fault(Fault.Kind.REQUEST, "the body cannot be read: " + e.getMessage(), e);
        }
    }

    void reply(@Nullable Object value) {
        context.contentType(JSON).result(JsonText.of(value).getBytes(UTF_8));
    }

    /** Under KX's header. */
    void replyWithPayload(Object payload) {
        reply(Members.object("header", Headers.of(options, Optional.empty()), "payload", payload));
    }

    /** An answer that has begun is cut off instead, so that nobody can take it for whole. */
    void refuse(Refusal refusal, Map<String, ?> more) {
        services.meters().refused("http", refusal.status());
        if (context.res().isCommitted()) {
            cutOff();
            return;
        }
        context.res().resetBuffer();
        if (refusal.status() == Refusal.UNAUTHORIZED) {
            context.header("WWW-Authenticate", "Bearer");
        }
        Map<String, @Nullable Object> body =
                Members.object("header", Headers.of(options, Optional.of(refusal)), "payload", List.of());
        body.putAll(more);
        context.status(refusal.status());
        reply(body);
    }

    /** Cuts off an answer that is still being sent after some time, unless the result has been cancelled. */
    Future<?> cutOffAfter(Duration time) {
        CompletableFuture<Boolean> late =
                new CompletableFuture<Boolean>().completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS);
        Future<?> unused = late.thenRun(() -> {
            if (context.res().isCommitted()) {
                cutOff();
            }
        });
        return late;
    }

    /** With a reset, since under HTTP/1.0 a plain close would end the answer as if it were whole. */
    private void cutOff() {
        EndPoint wire = endPoint() instanceof EndPoint.Wrapper tls ? tls.unwrap() : endPoint();
        if (wire.getTransport() instanceof SocketChannel socket) {
            Listening.close(() -> socket.setOption(StandardSocketOptions.SO_LINGER, 0));
        }
        wire.close(new IOException("the answer is cut off"));
    }

    /**
     * Jetty does not read while a request is being answered, and so would not notice. A request that was sent ahead is
     * lost by this, so the connection then ends after the answer, which tells the client to send it again.
     */
    boolean clientHasLeft() {
        try {
            int count = endPoint().fill(BufferUtil.allocate(1));
            if (count > 0) {
                context.header("Connection", "close");
            }
            return count < 0 || (count > 0 && context.res().isCommitted());
        } catch (IOException e) {
            return true;
        }
    }

    @Override
    public void close() {
        room.close();
    }

    /** Time spent waiting for room is not the client's. */
    private byte[] read(InputStream in, int mostBytes) throws IOException {
        long deadline = System.nanoTime() + Bounds.TRANSFER.toNanos();
        Bytes body = new Bytes();
        for (int held = 0; body.readFrom(in, Math.min(READ_BYTES, Math.max(1024, body.size()))); held = body.size()) {
            requireWithin(body.size(), mostBytes);
            long now = System.nanoTime();
            if (now - deadline > 0) {
                throw new Refusal(
                        Refusal.TIMEOUT, "the body did not arrive within " + Bounds.TRANSFER.toSeconds() + " seconds");
            }
            room.add(body.size() - held);
            deadline += System.nanoTime() - now;
        }
        return Arrays.copyOf(body.array(), body.size());
    }

    private static void requireWithin(long bytes, int mostBytes) {
        if (bytes > mostBytes) {
            throw new Refusal(Refusal.TOO_LARGE, "the body is longer than the " + mostBytes + " bytes that it may be");
        }
    }

    private EndPoint endPoint() {
        return ServletContextRequest.getServletContextRequest(context.req())
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint();
    }
}
