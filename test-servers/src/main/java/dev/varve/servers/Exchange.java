package dev.varve.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One request and its reply, on a connection that ends with them. Headers pass as they are, {@code Host} included, so
 * that signatures hold.
 */
final class Exchange {
    /** A request or a reply. The body is as it was on the wire. */
    record Message(List<String> head, byte[] body) {
        static Message reply(int status, Map<String, String> headers, String body) {
            List<String> head = new ArrayList<>(List.of("HTTP/1.1 " + status + " Staged"));
            if (!headers.containsKey("Content-Length")) {
                head.add("Content-Length: " + body.length());
            }
            headers.forEach((name, value) -> head.add(name + ": " + value));
            return new Message(head, body.getBytes(ISO_8859_1));
        }

        private void send(OutputStream out, int bodyBytes) throws IOException {
            StringBuilder text = new StringBuilder();
            head.stream().filter(line -> !names(line, "Connection")).forEach(line -> text.append(line + "\r\n"));
            out.write((text + "Connection: close\r\n\r\n").getBytes(ISO_8859_1));
            out.write(body, 0, bodyBytes);
        }
    }

    private final InputStream in;
    private final OutputStream out;
    private final Message request;

    /** Reads the request, whose body must have a stated length. */
    Exchange(Socket client) throws IOException {
        client.setTcpNoDelay(true);
        in = new BufferedInputStream(client.getInputStream());
        out = client.getOutputStream();
        List<String> head = readHead(in);
        if (header(head, "Expect").isPresent()) {
            out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(ISO_8859_1));
        }
        int length = header(head, "Content-Length").map(Integer::parseInt).orElse(0);
        request = new Message(head, in.readNBytes(length));
        if (request.body().length < length) {
            throw new EOFException();
        }
    }

    Message request() {
        return request;
    }

    Message forward(URI server) throws IOException {
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.setTcpNoDelay(true);
            InputStream from = new BufferedInputStream(socket.getInputStream());
            try {
                request.send(socket.getOutputStream(), request.body().length);
            } catch (IOException e) {
                // A server may refuse without reading the body.
                return readReply(from);
            }
            return readReply(from);
        }
    }

    void answer(Message reply, int bodyBytes) throws IOException {
        reply.send(out, bodyBytes);
    }

    void awaitHangUp() throws IOException {
        in.transferTo(OutputStream.nullOutputStream());
    }

    static Optional<String> header(List<String> head, String name) {
        return head.stream()
                .filter(line -> names(line, name))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst();
    }

    private static boolean names(String line, String header) {
        return line.regionMatches(true, 0, header + ":", 0, header.length() + 1);
    }

    private static Message readReply(InputStream from) throws IOException {
        List<String> head = readHead(from);
        return head.get(0).startsWith("HTTP/1.1 100") ? readReply(from) : new Message(head, from.readAllBytes());
    }

    private static List<String> readHead(InputStream from) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf("\r\n\r\n", text.length() - 4) < 0) {
            int next = from.read();
            if (next < 0) {
                throw new EOFException();
            }
            text.append((char) next);
        }
        return text.toString().strip().lines().toList();
    }
}
