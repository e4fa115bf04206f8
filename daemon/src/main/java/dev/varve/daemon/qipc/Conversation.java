package dev.varve.daemon.qipc;

import dev.varve.VarveException;
import dev.varve.bus.Delivery;
import dev.varve.bus.Letter;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Room;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QMessage;
import dev.varve.formats.kdb.QWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One q client's messages, dealt with in order. Updates that need no answer are stored together, for as long as more
 * keep coming. A call runs on another thread, so that this one can see the client leave.
 */
final class Conversation {
    private static final Logger LOG = LoggerFactory.getLogger(Conversation.class);

    private final Services services;
    private final Line line;
    private final Executor threads;
    private final List<Letter> updates = new ArrayList<>();
    private long updateBytes;
    private long messages;
    private Instant firstArrival = Instant.EPOCH;
    private CompletableFuture<?> calling = CompletableFuture.completedFuture(true);
    private volatile boolean left;

    Conversation(Services services, Line line, Executor threads) {
        this.services = services;
        this.line = line;
        this.threads = threads;
    }

    /** A client that cannot be told of a failure loses its connection, so that it knows of one. */
    void run() throws IOException {
        try (Room.Claim room = services.room().claim();
                Calls calls = new Calls(
                        services, line, services.access().session(line.readPassword()), threads, () -> left)) {
            line.welcome();
            try {
                while (line.awaitMessage()) {
                    calling.join();
                    take(read(room), calls);
                    if (updates.isEmpty()
                            || !line.isReady()
                            || updateBytes >= Delivery.USUAL_BYTES
                            || updates.size() >= Delivery.USUAL_LETTERS) {
                        flush();
                        room.close();
                    }
                }
            } finally {
                left = true;
                flush();
                calling.join();
            }
        } catch (Fault | VarveException | OutOfMemoryError e) {
            Refusal refusal = Refusal.of(e);
            services.meters().refused("q", refusal.status());
            LOG.warn("the q client at {} is disconnected: {}", line.peer(), refusal.cause());
        }
    }

    /** After a message that cannot be read, the place of the next is unknown. */
    private QMessage read(Room.Claim room) throws IOException {
        try {
            messages++;
            return line.read(services.bounds().messageBytes(), room::add);
        } catch (Fault fault) {
            line.send(QMessage.Kind.RESPONSE, new QWriter.Failure(String.valueOf(fault.getMessage())));
            throw fault;
        }
    }

    private void take(QMessage message, Calls calls) throws IOException {
        Optional<String> table =
                message.updatedTable().or(() -> message.callsUpdate() ? Optional.of("") : Optional.empty());
        if (table.isPresent() && message.kind() != QMessage.Kind.SYNC) {
            calls.require(Role.WRITE);
            services.node().requireWritable();
            firstArrival = updates.isEmpty() ? services.node().clock().instant() : firstArrival;
            updates.add(letter(table.get(), message, firstArrival));
            updateBytes += message.size();
            return;
        }
        flush();
        if (table.isPresent()) {
            calls.answer(message.kind(), () -> {
                calls.require(Role.WRITE);
                long unused = services.node()
                        .writable()
                        .depot()
                        .store(letter(
                                table.get(), message, services.node().clock().instant()));
                return null;
            });
        } else {
            calling = CompletableFuture.runAsync(() -> calls.take(message), threads);
        }
    }

    private Letter letter(String table, QMessage message, Instant arrival) {
        long number = messages;
        return new Letter(
                Map.of(),
                () -> "the q client at " + line.peer() + ", message " + number,
                Letter.Update.arriving(table, message, arrival));
    }

    private void flush() {
        if (!updates.isEmpty()) {
            List<Letter> all = List.copyOf(updates);
            updates.clear();
            updateBytes = 0;
            services.node().writable().deliver(all);
        }
    }
}
