package dev.varve.bus;

import dev.varve.fault.Fault;
import dev.varve.formats.input.Messages;
import dev.varve.formats.json.Json;
import dev.varve.formats.kdb.QMessage;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.ingest.Gathered;
import dev.varve.ingest.Targets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Reads messages into valid rows. Those of one table and one form that follow one another are read together. */
final class Decoding {
    private static final String NAME = "the message";

    private final Depot.Setting setting;
    private final Map<String, Target> targets = new ConcurrentHashMap<>();

    Decoding(Depot.Setting setting) {
        this.setting = setting;
    }

    Target target(String table) {
        return targets.computeIfAbsent(table, name -> Targets.of(setting.assembly(), name));
    }

    void read(List<Letter> letters, Gathered into) {
        Map<String, List<Letter.Body>> byTable = new LinkedHashMap<>();
        for (Letter letter : letters) {
            Letter.Body body = letter.body() instanceof Letter.Raw raw ? recognised(raw) : letter.body();
            if (body instanceof Letter.Update update && update.table().isEmpty()) {
                long unused = update.message().rows();
            }
            String table = body instanceof Letter.Raw raw ? raw.table() : ((Letter.Update) body).table();
            byTable.computeIfAbsent(table.isEmpty() ? onlyTable() : table, name -> new ArrayList<>())
                    .add(body);
        }
        try (BufferAllocator allocator = new RootAllocator()) {
            byTable.forEach((table, bodies) -> {
                for (int from = 0, to; from < bodies.size(); from = to) {
                    to = endOfRun(bodies, from);
                    try (ArrowReader rows = open(bodies.subList(from, to), target(table), allocator)) {
                        into.add(setting.writer().table(table), rows);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }
            });
        }
    }

    private Letter.Body recognised(Letter.Raw raw) {
        if (raw.bytes().length == 0 || raw.bytes().length > setting.mostMessageBytes()) {
            throw Fault.input(NAME + " has " + raw.bytes().length + " bytes, where there may be from 1 to "
                    + setting.mostMessageBytes());
        }
        if (!QMessage.isOne(raw.bytes())) {
            return raw;
        }
        QMessage message = QMessage.of(raw.bytes(), setting.mostMessageBytes());
        Instant sent = Objects.requireNonNullElseGet(raw.sent(), setting.clock()::instant);
        return new Letter.Update(
                message.updatedTable().orElse(raw.table()),
                message,
                LocalDate.ofInstant(sent, ZoneOffset.UTC),
                OptionalLong.empty(),
                false);
    }

    private String onlyTable() {
        if (setting.assembly().tables().size() > 1) {
            throw Fault.input("nothing says which table " + NAME
                    + " is for; give it the header 'table', or map its topic in the bus's 'topics'");
        }
        return setting.assembly().tables().get(0).name();
    }

    private static int endOfRun(List<Letter.Body> bodies, int from) {
        Predicate<Letter.Body> joins = bodies.get(from) instanceof Letter.Update first
                ? body -> body instanceof Letter.Update other
                        && other.date().equals(first.date())
                        && other.stamp().equals(first.stamp())
                : body -> body instanceof Letter.Raw && Json.isOneRow(body.bytes());
        int to = from;
        while (to < bodies.size() && joins.test(bodies.get(to))) {
            to++;
        }
        return Math.max(to, from + 1);
    }

    private ArrowReader open(List<Letter.Body> run, Target target, BufferAllocator allocator) {
        if (run.get(0) instanceof Letter.Update first) {
            List<QMessage> messages =
                    run.stream().map(body -> ((Letter.Update) body).message()).toList();
            return QMessage.rows(messages, target, first.date(), first.stamp(), allocator);
        }
        byte[] bytes = run.get(0).bytes();
        Messages.Form form = Messages.isArrow(bytes) ? Messages.Form.ARROW : Messages.Form.JSON;
        Messages messages = new Messages(NAME, target, ReadOptions.DEFAULT, allocator);
        return run.size() > 1
                ? messages.jsonRows(run.stream().map(Letter.Body::bytes).toList())
                : messages.one(form, bytes, setting.mostMessageBytes());
    }
}
