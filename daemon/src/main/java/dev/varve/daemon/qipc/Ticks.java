package dev.varve.daemon.qipc;

import static java.util.Objects.requireNonNull;

import dev.varve.change.Feeding;
import dev.varve.change.News;
import dev.varve.daemon.access.Grant;
import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QMessage;
import dev.varve.formats.kdb.QTable;
import dev.varve.formats.kdb.QWriter;
import dev.varve.pipeline.Block;
import dev.varve.query.Answer;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One q client's subscriptions, which it makes and is told of as at a tickerplant. */
final class Ticks implements AutoCloseable {
    /** As the stock RDB and most scripts write it: {@code .u.sub[`trade;`A`B]}. */
    private static final Pattern SPELT =
            Pattern.compile("\\s*\\.u\\.sub\\[\\s*`([\\w.]*)\\s*;\\s*(`[\\w.`:/]*)\\s*]\\s*;?\\s*");

    private final Services services;
    private final Line line;
    private final Supplier<Grant> grant;
    private final Map<String, Feeding> byTable = new LinkedHashMap<>();
    private final DayGate gate;

    Ticks(Services services, Line line, Supplier<Grant> grant) {
        this.services = services;
        this.line = line;
        this.grant = grant;
        this.gate = new DayGate(
                date -> line.send(QMessage.Kind.ASYNC, List.of(new QWriter.Symbol(".u.end"), date)), DayGate.PATIENCE);
    }

    /** The call that some text spells, if it is that. No q is evaluated. */
    static Optional<List<?>> spelt(String text) {
        Matcher call = SPELT.matcher(text);
        return call.matches()
                ? Optional.of(List.of(
                        ".u.sub",
                        call.group(1),
                        List.of(call.group(2).substring(1).split("`", -1))))
                : Optional.empty();
    }

    /**
     * Gives a table's name and its columns, or for the null symbol a list of those for all tables. It replaces any
     * earlier subscription to the table.
     *
     * @param afterAnswer takes what must not start until the client has its answer
     */
    synchronized Object subscribe(@Nullable Object table, @Nullable Object symbols, Consumer<Runnable> afterAnswer) {
        List<?> items = symbols instanceof List<?> several ? several : Collections.singletonList(symbols);
        if (!(table == null || table instanceof String)
                || !items.stream().allMatch(item -> item == null || item instanceof String)) {
            throw Fault.request(".u.sub takes a table and some symbols, either of which may be ` for all");
        }
        List<String> wanted = items.stream()
                .filter(item -> item != null && !item.equals(""))
                .map(String::valueOf)
                .toList();
        if (table instanceof String name && !name.isEmpty()) {
            return keep(services.node().subscribe(name, wanted), afterAnswer);
        }
        return openAll(wanted).stream()
                .map(feeding -> keep(feeding, afterAnswer))
                .toList();
    }

    @Override
    public synchronized void close() {
        byTable.values().forEach(Feeding::close);
        gate.close();
    }

    /** All of them or none. */
    private List<Feeding> openAll(List<String> symbols) {
        List<Feeding> opened = new ArrayList<>();
        try {
            services.node().assembly().queryable().stream()
                    .filter(spec -> symbols.isEmpty() || spec.symbol().isPresent())
                    .forEach(spec -> opened.add(services.node().subscribe(spec.name(), symbols)));
            return opened;
        } catch (RuntimeException e) {
            opened.forEach(Feeding::close);
            throw e;
        }
    }

    private Object keep(Feeding feeding, Consumer<Runnable> afterAnswer) {
        String table = feeding.table().name();
        DayGate.Lane lane = gate.join(table, feeding.firstDay());
        Optional.ofNullable(byTable.put(table, feeding)).ifPresent(Feeding::close);
        afterAnswer.accept(() -> feeding.tell(news -> send(feeding, lane, news)));
        return List.of(new QWriter.Symbol(table), emptyTable(feeding));
    }

    /** A tickerplant has no word for a delete or a load, so those are not told. */
    private void send(Feeding feeding, DayGate.Lane lane, News news) {
        QWriter.Symbol table = new QWriter.Symbol(news.table());
        try {
            switch (news.kind()) {
                case APPEND, UPSERT -> {
                    if (lane.awaitTurn()) {
                        sendRows(feeding, news);
                    }
                }
                case END_OF_DAY -> lane.endDay(requireNonNull(news.date()));
                case DROPPED -> {
                    line.send(QMessage.Kind.ASYNC, List.of(new QWriter.Symbol(".u.dropped"), table, news.cause()));
                    line.close();
                }
                case DELETE, RESET -> {}
            }
        } catch (IOException gone) {
            line.close();
            feeding.cutOff();
        }
    }

    private void sendRows(Feeding feeding, News news) throws IOException {
        grant.get().require(Role.READ);
        try (Answer rows = news.rows()) {
            for (Block next = rows.next(); next != null; next = rows.next()) {
                QTable data = emptyTable(feeding);
                try (Block block = next) {
                    data.add(block.vecs());
                }
                line.send(
                        QMessage.Kind.ASYNC,
                        List.of(new QWriter.Symbol("upd"), new QWriter.Symbol(news.table()), data));
            }
        }
    }

    private QTable emptyTable(Feeding feeding) {
        return new QTable(
                feeding.table().columns(), ZoneOffset.UTC, services.bounds().resultBytes());
    }
}
