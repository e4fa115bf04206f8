package dev.varve.daemon.service;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Event;
import dev.varve.bus.Pump;
import dev.varve.change.Feeding;
import dev.varve.daemon.custom.Extensions;
import dev.varve.engine.Core;
import dev.varve.engine.Internals;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.policy.Mount;
import dev.varve.replica.Feed;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.DapInstance;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open database, with all that the daemon does for it. Thread-safe. */
public final class Node implements AutoCloseable {
    /**
     * What a daemon is. With neither an instance nor a primary, it is the writer.
     *
     * @param instance the read-only one to be, or empty for all of them
     * @param primary the daemon that it is a replica of
     */
    public record Setting(
            Assembly assembly,
            @Nullable String instance,
            @Nullable URI primary,
            Map<String, String> environment,
            Bounds bounds,
            Clock clock) {
        public static Setting ofWriter(Assembly assembly, Map<String, String> environment, Clock clock) {
            return new Setting(assembly, null, null, environment, Bounds.of(environment), clock);
        }

        public boolean writes() {
            return instance == null && primary == null;
        }
    }

    private final Setting setting;
    private final AssemblySpec assembly;
    private final List<Mount> mounts;
    private final Meters meters;
    private final Database database;
    private final Core core;
    private final LocalReach reach;
    private final Queries queries;
    private final Signals signals;
    private final @Nullable Ingest ingest;
    private final @Nullable Following following;
    private final Reports reports = new Reports(this);

    Node(Setting setting, Extensions extensions, Meters meters, Consumer<Event> listener) {
        this.setting = setting;
        this.meters = meters;
        this.assembly = Internals.ofAssembly(setting.assembly());
        Purviews purviews = new Purviews(assembly);
        this.mounts = served(purviews, setting.instance());
        boolean writes = setting.writes();
        this.following =
                setting.primary() == null ? null : new Following(assembly, setting.primary(), setting.environment());
        try {
            this.database = writes
                    ? Database.open(setting.assembly(), setting.clock(), listener)
                    : Database.openReadOnly(setting.assembly());
        } catch (RuntimeException e) {
            following().ifPresent(Following::close);
            throw e;
        }
        this.core = Internals.ofDatabase(database);
        try {
            this.ingest = writes ? new Ingest(core, assembly, setting, meters) : null;
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
        this.reach = new LocalReach(core, purviews, mounts, setting, extensions);
        this.queries = new Queries(reach, extensions, setting.bounds(), meters);
        this.signals = new Signals(core, purviews, mounts, setting.clock());
        reports.registerGauges(meters);
        if (writes) {
            database.startSchedule();
        }
    }

    public AssemblySpec assembly() {
        return assembly;
    }

    public Database database() {
        return database;
    }

    public Clock clock() {
        return setting.clock();
    }

    public Queries queries() {
        return queries;
    }

    public LocalReach reach() {
        return reach;
    }

    public Signals signals() {
        return signals;
    }

    public Reports reports() {
        return reports;
    }

    /** Empty if it is read-only. */
    public Optional<Ingest> ingest() {
        return Optional.ofNullable(ingest);
    }

    public Ingest writable() {
        return ingest().orElseThrow(
                        () -> new Refusal(Refusal.FORBIDDEN, "this daemon is read-only; send that to the writer"));
    }

    public void requireWritable() {
        Ingest unused = writable();
    }

    /** Takes a snapshot beside the catalog, so that no client chooses a path. Returns where it is. */
    public Path snapshot(@Nullable Object name) {
        String stamp =
                clock().instant().truncatedTo(ChronoUnit.MILLIS).toString().replace(":", "");
        Path folder = assembly.catalogFolder()
                .resolveSibling("snapshots")
                .resolve(Staging.requireName(Objects.requireNonNullElse(name, stamp)));
        database.snapshot(folder);
        return folder;
    }

    /** With no symbols, to all rows. */
    public Feeding subscribe(String table, Collection<String> symbols) {
        requireWritable();
        return core.subscribe(table, symbols);
    }

    /** For replicas. */
    public Feed feed() {
        requireWritable();
        return core.writer().feed();
    }

    /** What somebody must see to, if anything. */
    Optional<String> trouble() {
        return ingest().map(Ingest::report)
                .filter(report -> report.state() == Pump.State.STOPPED)
                .map(Pump.Report::cause)
                .or(() -> following().flatMap(Following::trouble));
    }

    Optional<Following> following() {
        return Optional.ofNullable(following);
    }

    public Core core() {
        return core;
    }

    List<Mount> mounts() {
        return mounts;
    }

    Meters meters() {
        return meters;
    }

    /** Ends queries and signals, which clients could otherwise keep going. */
    void stopServing() {
        queries.stop();
        signals.close();
    }

    @Override
    public void close() {
        try (following;
                database) {
            stopServing();
            ingest().ifPresent(Ingest::close);
        }
    }

    private static List<Mount> served(Purviews purviews, @Nullable String instance) {
        List<DapInstance> instances = purviews.assembly().dapInstances();
        if (instance == null || (instance.isEmpty() && instances.isEmpty())) {
            return purviews.mounts();
        }
        List<DapInstance> chosen = instances.stream()
                .filter(dap -> instance.isEmpty() || dap.name().equals(instance))
                .toList();
        if (chosen.isEmpty()) {
            throw Fault.request("the assembly has no dap instance " + Visible.excerpt(instance)
                    + (instances.isEmpty()
                            ? ""
                            : "; "
                                    + Spelling.hint(
                                            instance,
                                            instances.stream()
                                                    .map(DapInstance::name)
                                                    .toList())));
        }
        return purviews.mounts().stream()
                .filter(mount -> chosen.stream().anyMatch(dap -> dap.mounts().contains(mount.name())))
                .toList();
    }
}
