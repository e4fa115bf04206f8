package dev.varve.daemon.service;

import static java.util.Objects.requireNonNull;

import dev.varve.bus.kafka.KafkaBus;
import dev.varve.catalog.Partition;
import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Extensions;
import dev.varve.daemon.custom.Sources;
import dev.varve.daemon.shard.Frames;
import dev.varve.daemon.shard.Greeting;
import dev.varve.daemon.shard.Held;
import dev.varve.daemon.shard.Question;
import dev.varve.engine.Core;
import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.pipeline.Scope;
import dev.varve.policy.Mount;
import dev.varve.query.Answer;
import dev.varve.query.Period;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.scan.Ranges;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import dev.varve.vector.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** A daemon's own database, as its clients query it and as a gateway does. Thread-safe. */
public final class LocalReach implements Queries.Reach {
    private final Core core;
    private final Purviews purviews;
    private final AssemblySpec assembly;
    private final List<Mount> served;
    private final Node.Setting setting;
    private final Extensions extensions;

    LocalReach(Core core, Purviews purviews, List<Mount> served, Node.Setting setting, Extensions extensions) {
        this.core = core;
        this.purviews = purviews;
        this.assembly = purviews.assembly();
        this.served = served;
        this.setting = setting;
        this.extensions = extensions;
    }

    @Override
    public Answer answer(Function<Sources, Answer> evaluation, Watch watch) {
        return evaluation.apply(new Sources() {
            @Override
            public Answer getData(Map<?, ?> arguments) {
                return parts(ApiSpec.GET_DATA, arguments).get(0);
            }

            @Override
            public List<Answer> parts(String api, Map<?, ?> arguments) {
                Routing routing = routing(api, arguments);
                Answer only = core.reading(snapshot ->
                        open(api, routing.rest(), new View(snapshot, mounts(routing, served), Ranges.ALL, watch)));
                return List.of(only);
            }

            @Override
            public ApiSpec spec(String api) {
                return Queries.spec(api, extensions.specs());
            }
        });
    }

    /**
     * Answers a gateway. The times that it asks for are read in every mount, whichever this daemon serves to its own
     * clients: rows move between mounts at any time, and two daemons that each read one could both miss them, or both
     * give them.
     */
    public void reply(Question question, Watch watch, OutputStream out) throws IOException {
        Routing routing = routing(question.api(), question.arguments());
        List<Mount> mounts = mounts(routing, routing.namesAnInstance() ? served : purviews.mounts());
        List<String> order = new ArrayList<>();
        try (Answer answer = core.reading(snapshot -> {
            if (!snapshot.version().database().equals(question.database())) {
                throw new Refusal(Refusal.CONFLICT, "it has another database now");
            }
            View view = new View(snapshot, mounts, question.times(), watch);
            if (!question.unfinished()) {
                return open(question.api(), routing.rest(), view);
            }
            Request request = GetData.of(routing.rest());
            snapshot.tables().readable(request.table()).canonicalOrder().forEach(column -> order.add(column.name()));
            snapshot.retain();
            return core.planner().part(request, snapshot, scope(view, time -> Ranges.ALL));
        })) {
            Frames.write(answer, order, out);
        }
    }

    /** With a table, it has the holdings of only that one, and neither tables nor mounts, which is quicker. */
    public Greeting greeting(Optional<String> onlyTable) {
        Map<String, Long> offsets =
                core.engine() instanceof Writer writer ? KafkaBus.offsets(writer.sequencer()) : Map.of();
        return core.reading(snapshot -> {
            Map<String, Object> tables = new LinkedHashMap<>();
            Map<String, NavigableMap<Integer, Held>> holdings = new HashMap<>();
            List<Greeting.Served> mounts = new ArrayList<>();
            if (onlyTable.isEmpty()) {
                assembly.queryable().forEach(table -> tables.put(table.name(), Greeting.describe(table)));
                served.stream()
                        .map(mount -> purviews.of(mount, snapshot))
                        .forEach(purview -> mounts.add(new Greeting.Served(
                                purview.mount().name(),
                                purview.minTS().toString(),
                                purview.maxTS().toString())));
            }
            onlyTable
                    .map(List::of)
                    .orElse(List.copyOf(tables.keySet()))
                    .forEach(name -> holdings.put(name, holdings(name, snapshot)));
            return new Greeting(
                    Question.PROTOCOL,
                    snapshot.version().database(),
                    assembly.name(),
                    assembly.labels(),
                    instance(),
                    setting.primary() != null,
                    assembly.bus().topics().keySet().stream().sorted().toList(),
                    assembly.bus().share(),
                    mounts,
                    extensions.specs(),
                    tables,
                    holdings,
                    offsets);
        });
    }

    /** A derived table is as complete as its first source is. */
    private NavigableMap<Integer, Held> holdings(String name, Snapshot snapshot) {
        Optional<String> source = assembly.processors().stream()
                .filter(processor -> processor.table().name().equals(name))
                .map(processor -> processor.sources().get(0))
                .findFirst();
        NavigableMap<Integer, Held> dates = Held.byDate(snapshot.tables().named(source.orElse(name)), snapshot);
        return source.isEmpty() || dates.isEmpty()
                ? dates
                : new TreeMap<>(Map.of(Partition.UNDATED, dates.lastEntry().getValue()));
    }

    /** What one call may read. */
    private record View(Snapshot snapshot, List<Mount> mounts, Ranges nanos, Watch watch) {}

    private Answer open(String api, Map<?, ?> arguments, View view) {
        if (api.equals(ApiSpec.GET_DATA)) {
            return query(GetData.of(arguments), view, time -> Ranges.ALL);
        }
        ApiSpec spec = Queries.spec(api, extensions.specs());
        Request period = Sources.period(arguments);
        return extensions.call(
                spec, arguments, assembly.labels(), request -> query(request, view, time -> Period.of(period, time)));
    }

    private Answer query(Request request, View view, Function<Column, Ranges> times) {
        Scope scope = scope(view, times);
        view.snapshot().retain();
        return core.planner().answer(request, view.snapshot(), scope);
    }

    private Scope scope(View view, Function<Column, Ranges> times) {
        return new Scope(
                purviews.in(view.mounts(), view.snapshot()),
                table -> {
                    Column time = requireNonNull(table.time());
                    return table.partitioned()
                            ? times.apply(time).intersect(Period.ofNanos(view.nanos(), time))
                            : Ranges.ALL;
                },
                view.watch(),
                setting.bounds().groups());
    }

    private Routing routing(String api, Map<?, ?> arguments) {
        Routing routing = Routing.of(
                arguments, api.equals(ApiSpec.GET_DATA) ? assembly.labels().keySet() : Set.of());
        routing.mismatch(assembly.name(), assembly.labels(), instance()).ifPresent(why -> {
            throw Fault.request("this database's " + why);
        });
        return routing;
    }

    private static List<Mount> mounts(Routing routing, List<Mount> readable) {
        return routing.tier()
                .map(name -> List.of(readable.stream()
                        .filter(mount -> mount.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> Fault.request("scope's tier " + Visible.excerpt(name)
                                + " is not a mount that is served here; "
                                + Spelling.hint(
                                        name, readable.stream().map(Mount::name).toList())))))
                .orElse(readable);
    }

    private String instance() {
        return Objects.requireNonNullElse(setting.instance(), "");
    }
}
