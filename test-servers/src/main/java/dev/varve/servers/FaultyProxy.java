package dev.varve.servers;

import dev.varve.servers.Exchange.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * An HTTP proxy on loopback that records the requests to one server and spoils those it is told to. Requests are
 * numbered from 1 since the last {@link #reset}. Of the rules that match a request, the one added first applies.
 */
public final class FaultyProxy implements AutoCloseable {
    /**
     * A request as it arrived.
     *
     * @param target the path and query, still encoded
     * @param head the request line and the headers
     */
    public record Request(int number, String method, String target, List<String> head, int bodyBytes) {
        public Optional<String> header(String name) {
            return Exchange.header(head, name);
        }
    }

    private interface Handler {
        void handle(Exchange exchange) throws IOException;
    }

    private record Rule(Predicate<Request> matches, Handler handler) {}

    private final URI target;
    private final Function<URI, Map<String, String>> variables;
    private final ServerSocket listener;
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private final List<Rule> rules = new ArrayList<>();
    private final List<Request> requests = new ArrayList<>();
    private final AtomicLong bytesDown = new AtomicLong();

    private FaultyProxy(URI target, Function<URI, Map<String, String>> variables) throws IOException {
        this.target = target;
        this.variables = variables;
        this.listener = new ServerSocket(0, 200, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    }

    public static FaultyProxy start(ObjectServer server) {
        return start(server.endpoint(), server::environment);
    }

    /** For any other server. */
    public static FaultyProxy start(URI target) {
        return start(target, via -> Map.of());
    }

    private static FaultyProxy start(URI target, Function<URI, Map<String, String>> variables) {
        try {
            FaultyProxy proxy = new FaultyProxy(target, variables);
            spawn(proxy::accept);
            return proxy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public URI endpoint() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort());
    }

    /** The server's variables, pointing here. */
    public Map<String, String> environment() {
        return variables.apply(endpoint());
    }

    public void on(int number, Mishap mishap) {
        always(request -> request.number() == number, mishap);
    }

    public void from(int number, Mishap mishap) {
        always(request -> request.number() >= number, mishap);
    }

    public void once(Predicate<Request> matches, Mishap mishap) {
        AtomicBoolean spent = new AtomicBoolean();
        always(request -> matches.test(request) && !spent.getAndSet(true), mishap);
    }

    public synchronized void always(Predicate<Request> matches, Mishap mishap) {
        rules.add(new Rule(matches, exchange -> play(exchange, mishap)));
    }

    /** Answers in the server's place, for what the real service says and its stand-in does not. */
    public synchronized void answer(Predicate<Request> matches, int status, Map<String, String> headers, String body) {
        Message reply = Message.reply(status, headers, body);
        rules.add(new Rule(matches, exchange -> pass(exchange, reply, reply.body().length)));
    }

    /** Drops the rules. */
    public synchronized void heal() {
        rules.clear();
    }

    /** Drops the rules and the counts. */
    public synchronized void reset() {
        heal();
        requests.clear();
        bytesDown.set(0);
    }

    public synchronized List<Request> requests() {
        return List.copyOf(requests);
    }

    /** In the bodies of requests. */
    public long bytesUp() {
        return requests().stream().mapToLong(Request::bodyBytes).sum();
    }

    /** In the bodies of replies. */
    public long bytesDown() {
        return bytesDown.get();
    }

    /** Closes the connections that are open, which ends any stall. */
    public void hangUp() {
        try {
            for (Socket client : clients) {
                client.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            listener.close();
            hangUp();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                clients.add(client);
                spawn(() -> serve(client));
            }
        } catch (IOException e) {
            if (!listener.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void serve(Socket client) {
        try (client) {
            Exchange exchange = new Exchange(client);
            admit(exchange.request()).handle(exchange);
        } catch (IOException e) {
            // One side has hung up, and now so has the proxy.
        } finally {
            clients.remove(client);
        }
    }

    private synchronized Handler admit(Message message) {
        String[] words = message.head().get(0).split(" ", 3);
        Request request = new Request(requests.size() + 1, words[0], words[1], message.head(), message.body().length);
        requests.add(request);
        return rules.stream()
                .filter(rule -> rule.matches().test(request))
                .findFirst()
                .map(Rule::handler)
                .orElse(exchange -> play(exchange, Mishap.NONE));
    }

    private void play(Exchange exchange, Mishap mishap) throws IOException {
        switch (mishap) {
            case NONE -> {
                Message reply = exchange.forward(target);
                pass(exchange, reply, reply.body().length);
            }
            case UNAVAILABLE -> pass(exchange, Message.reply(503, Map.of(), ""), 0);
            case DROP_REQUEST -> {}
            case STALL -> exchange.awaitHangUp();
            case CORRUPT_REQUEST -> {
                byte[] body = exchange.request().body();
                if (body.length > 0) {
                    body[body.length / 2] ^= 1;
                }
                play(exchange, Mishap.NONE);
            }
            case LOSE_REPLY -> exchange.forward(target);
            case CUT_BODY -> {
                Message reply = exchange.forward(target);
                pass(exchange, reply, reply.body().length / 2);
            }
            case STALL_BODY -> {
                play(exchange, Mishap.CUT_BODY);
                exchange.awaitHangUp();
            }
        }
    }

    private void pass(Exchange exchange, Message reply, int bodyBytes) throws IOException {
        bytesDown.addAndGet(bodyBytes);
        exchange.answer(reply, bodyBytes);
    }

    private static void spawn(Runnable work) {
        Thread thread = new Thread(work, "faulty-proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
