package dev.varve.migration;

import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Version;
import dev.varve.event.Operation;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.policy.Step;
import dev.varve.policy.Tier;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.writedown.History;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out the policy. Each batch of moves is a commit of its own, so an end of day or a load can go between them.
 */
public final class Migration {
    private static final Logger LOG = LoggerFactory.getLogger(Migration.class);

    /** A batch is the unit of work that a failure loses, and that is on disk twice. */
    private static final int MOST_BATCH_DATES = 32;

    private static final long MOST_BATCH_ROWS = 4_000_000;

    private final Supplier<Outlook> outlooks;
    private final Tables tables;
    private final Catalog catalog;
    private final History history;
    private final Clock clock;
    private volatile boolean stopped;

    public Migration(Supplier<Outlook> outlooks, Tables tables, Catalog catalog, History history, Clock clock) {
        this.outlooks = outlooks;
        this.tables = tables;
        this.catalog = catalog;
        this.history = history;
        this.clock = clock;
    }

    /**
     * Takes every step that it can, and returns those taken and then the dates that await deletion. The others'
     * failures go to {@code attempts}.
     */
    public synchronized List<Outlook.Explained> run(Attempts attempts) {
        Run run = new Run(attempts, clock.instant());
        List<Step> plan = run.outlook.plan(catalog.current(), run.now);
        while (run.take(plan)) {
            plan = run.outlook.plan(catalog.current(), run.now);
        }
        run.markDue(plan.stream().filter(step -> step.kind() != Step.Kind.MOVE).toList());
        return run.taken;
    }

    /** Lets the batch under way finish, and starts no other. */
    public void stop() {
        stopped = true;
    }

    private final class Run {
        final List<Outlook.Explained> taken = new ArrayList<>();
        final Instant now;

        /** A change of policy waits for the next run. */
        final Outlook outlook = outlooks.get();

        private final Attempts attempts;
        private final Set<List<Object>> tried = new HashSet<>();

        /** One that is down or full would fail every batch, each perhaps after a long wait. */
        private final Set<Tier> failedTiers = new HashSet<>();

        Run(Attempts attempts, Instant now) {
            this.attempts = attempts;
            this.now = now;
        }

        /** False if the plan has nothing new. The furthest tier goes first, which makes room in those before it. */
        boolean take(List<Step> plan) {
            List<Step> fresh = plan.stream()
                    .filter(step -> step.kind() != Step.Kind.EXPIRE
                            && tried.add(List.of(step.kind(), Outlook.dateOf(step), step.to())))
                    .toList();
            Operation.expectRows(fresh.stream()
                    .filter(step -> step.kind() == Step.Kind.MOVE)
                    .mapToLong(Step::rows)
                    .sum());
            delete(fresh.stream()
                    .filter(step -> step.kind() == Step.Kind.DELETE)
                    .toList());
            List<Tier> tiers = outlook.policy().dateTiers();
            for (int i = tiers.size() - 1; i >= 0; i--) {
                Tier to = tiers.get(i);
                move(
                        fresh.stream()
                                .filter(step -> step.kind() == Step.Kind.MOVE
                                        && step.to().equals(to))
                                .toList(),
                        to);
            }
            return !fresh.isEmpty();
        }

        void markDue(List<Step> expired) {
            Version version = catalog.current();
            Set<Integer> dates = expired.stream().map(Outlook::dateOf).collect(toSet());
            List<Change> changes = new ArrayList<>();
            version.due().keySet().stream()
                    .filter(date -> !dates.contains(date))
                    .forEach(date -> changes.add(new Change.ClearDue(date)));
            dates.stream()
                    .filter(date -> !version.due().containsKey(date))
                    .forEach(date -> changes.add(new Change.SetDue(date, now.toEpochMilli())));
            if (changes.isEmpty() || attempts.attempt(() -> catalog.commit(changes))) {
                expired.stream().filter(step -> step.kind() == Step.Kind.EXPIRE).forEach(this::report);
                Outlook.warnings(
                                catalog.current(), outlook.assembly().settings().expiryGrace())
                        .forEach(warning -> Operation.warn(LOG, "{}", warning));
            }
        }

        private void delete(List<Step> steps) {
            if (!steps.isEmpty()
                    && attempts.attempt(() ->
                            history.expire(steps.stream().map(Outlook::dateOf).collect(toSet())))) {
                steps.forEach(this::report);
            }
        }

        private void move(List<Step> steps, Tier to) {
            for (int from = 0, end = 0; from < steps.size() && !failedTiers.contains(to); from = end) {
                for (long rows = 0;
                        end < steps.size() && end - from < MOST_BATCH_DATES && rows < MOST_BATCH_ROWS;
                        end++) {
                    rows += steps.get(end).rows();
                }
                List<Step> batch = steps.subList(from, end);
                if (!attempts.attempt(() -> moveBatch(batch, to))) {
                    failedTiers.add(to);
                }
            }
        }

        private void moveBatch(List<Step> steps, Tier to) {
            Set<Integer> damaged = new HashSet<>();
            for (Table table : tables.stored()) {
                if (stopped) {
                    throw Fault.closed();
                }
                List<Partition> partitions = steps.stream()
                        .map(step -> new Partition(table.id(), Outlook.dateOf(step)))
                        .toList();
                history.move(table, partitions, to).forEach((partition, damage) -> {
                    damaged.add(partition.date());
                    attempts.add(damage);
                });
            }
            steps.stream()
                    .filter(step -> !damaged.contains(Outlook.dateOf(step)))
                    .forEach(this::report);
        }

        private void report(Step step) {
            Outlook.Explained explained = outlook.explain(step, catalog.current(), now);
            taken.add(explained);
            if (step.kind() == Step.Kind.MOVE) {
                LOG.info(
                        "moved {} to {}: {}",
                        Objects.toString(step.date(), "undated tables"),
                        step.to().name(),
                        explained.reason());
            } else if (step.kind() == Step.Kind.DELETE) {
                LOG.info("deleted {}: {}", step.date(), explained.reason());
            }
        }
    }
}
