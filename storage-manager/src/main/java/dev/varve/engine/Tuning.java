package dev.varve.engine;

import dev.varve.parameter.Edition;
import dev.varve.parameter.LiveSettings;
import dev.varve.parameter.ParameterStore;
import dev.varve.policy.StoragePolicy;
import dev.varve.query.Planner;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import dev.varve.vector.Vec;
import java.time.Clock;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A writer's parameters, and the policy that is in force because of them. Thread-safe. */
final class Tuning implements ParameterStore.Pen {
    private static final Logger LOG = LoggerFactory.getLogger(Tuning.class);

    private final LiveSettings settings;
    private final Clock clock;
    private final Consumer<Vec[]> append;
    private final Runnable migrateSoon;
    private final ParameterStore store;
    private volatile StoragePolicy policy;

    /** {@code append} stores a row of the parameters' table durably. */
    Tuning(
            AssemblySpec assembly,
            Supplier<Snapshot> snapshots,
            Planner planner,
            Clock clock,
            Consumer<Vec[]> append,
            Runnable migrateSoon) {
        this.settings = new LiveSettings(assembly);
        this.clock = clock;
        this.append = append;
        this.migrateSoon = migrateSoon;
        this.store = new ParameterStore(snapshots, planner, this);
        this.policy = assembly.policy();
    }

    ParameterStore parameters() {
        return store;
    }

    StoragePolicy policy() {
        return policy;
    }

    /** Reads the parameters again. */
    synchronized void refresh() {
        StoragePolicy before = policy;
        policy = settings.policy(store);
        if (!policy.equals(before)) {
            LOG.info("parameters have changed the policy");
        }
        if (!policy.dateTiers().equals(before.dateTiers())) {
            migrateSoon.run();
        }
    }

    @Override
    public Instant now() {
        return clock.instant();
    }

    @Override
    public void check(Edition edition) {
        settings.check(edition);
    }

    @Override
    public void store(Vec[] row) {
        append.accept(row);
        refresh();
    }
}
