package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.varve.archive.Moment;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Stops each kind of work before each of its operations on the disk, by a loss of power or by the end of its process,
 * and checks what is left. Operations on several threads come in no fixed order, so a seed fixes the harm and not quite
 * the places.
 */
final class Crashes {
    private record Point(String name, SimulatedDisk disk, Story.Promise promise) {}

    private final long seed;
    private final double share;
    private final Predicate<String> syncs;
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();

    /** {@code share} of the operations are crashed at. See {@link SimulatedDisk#syncs}. */
    Crashes(long seed, double share, Predicate<String> syncs) {
        this.seed = seed;
        this.share = share;
        this.syncs = syncs;
    }

    /** The crashes that have been checked, by the work that they stopped. */
    Map<String, Integer> counts() {
        return counts;
    }

    void duringTheStory(String sync) {
        SimulatedDisk disk = newDisk();
        Story story = new Story(disk, sync);
        check(pointsOf(disk, story::promise, story::run), (point, left, autopsy) -> {
            if (point.promise().step().endsWith("replication")
                    || autopsy.random().nextInt(8) == 0) {
                autopsy.checkReplica(left.copy());
            }
            autopsy.checkPrimary(left);
        });
        assertThat(story.promise()
                        .site()
                        .on(disk.afterPowerLoss(SimulatedNode.Fate.DROPPED, new Random(seed)))
                        .problems())
                .as("after the last close")
                .isEmpty();
    }

    /** Each recovery is from a kill in the midst of a step, which leaves the most that is not durable. */
    void duringRecovery() {
        SimulatedDisk disk = newDisk();
        Story story = new Story(disk, "fsync");
        List<Point> kills = new Crashes(seed, 0.015, syncs).pointsOf(disk, story::promise, story::run);
        for (Point kill : kills) {
            Story.Promise promise = renamed(kill.promise(), "recovery");
            check(
                    pointsOf(
                            kill.disk(),
                            () -> promise,
                            () -> promise.site().on(kill.disk()).ledger()),
                    (point, left, autopsy) -> autopsy.checkPrimary(left));
        }
    }

    /**
     * The process ends before each sync of the story's first steps, or just after that has failed. What the next one
     * finds is there to be seen and is not safe, and the power fails once it has gone on from that.
     */
    void beforeEachSync() {
        SimulatedDisk disk = newDisk();
        Story story = new Story(disk, "fsync");
        List<Point> points = new ArrayList<>();
        disk.hook = (operation, path) -> {
            if (operation.startsWith("sync")) {
                points.add(new Point(operation + " " + path, disk.copy(), renamed(story.promise(), "sync")));
                points.get(points.size() - 1).disk().failSync(path);
            }
        };
        while (!story.promise().step().endsWith("replication")) {
            story.runNext();
        }
        story.close();
        check(points, (point, left, autopsy) -> {
            Autopsy harsh = new Autopsy(point.promise(), autopsy.random(), List.of(SimulatedNode.Fate.DROPPED));
            if (point.name().contains("replica")) {
                harsh.checkReplica(point.disk());
            } else {
                harsh.checkPrimary(point.disk());
            }
        });
    }

    /** In place, so that the old files are set aside. */
    void duringRestore() {
        Story.Promise promise = renamed(storyUntil("schema change"), "restore");
        Site site = promise.site();
        site.disk().lose(site.spec().catalogFolder());
        List<Path> old = site.disk().leaves(Site.PRIMARY.resolve("hdb/data")).stream()
                .filter(path -> path.endsWith("segment.meta"))
                .toList();
        checkFinishing(promise, at -> at.restore(Story.SNAPSHOT, Moment.END), "there is a catalog", restored -> {
            assertThat(restored.ledger()).isIn(promise.primary());
            assertThat(restored.disk().leaves(Site.PRIMARY).stream()
                            .filter(path -> path.toString().contains("unrecovered"))
                            .map(path -> Path.of(path.toString().replaceFirst("unrecovered-\\d+/", ""))))
                    .containsAll(old);
        });
    }

    void duringPromotion() {
        Story.Promise primary = storyUntil("compaction");
        Story.Promise promise =
                new Story.Promise("promotion", primary.site().in(Site.REPLICA), primary.replica(), Set.of(), false);
        checkFinishing(promise, Site::promote, "not a replica", promoted -> {
            assertThat(promoted.ledger()).isIn(promise.primary());
            try (Database old = promoted.in(Site.PRIMARY).open()) {
                assertThatThrownBy(old::migrate).hasMessageContaining("this writer has been replaced");
            }
        });
    }

    /** Publishers share syncs while intervals end, and each must keep all that it was told is stored. */
    void duringGroupCommits() {
        SimulatedDisk disk = newDisk();
        Site site = new Site(disk, Site.PRIMARY, "fsync", false, Instant.parse("2026-01-07T12:00:00Z"));
        Set<Long> acknowledged = ConcurrentHashMap.newKeySet();
        try (Database db = site.open()) {
            Supplier<Story.Promise> promise = () -> new Story.Promise(
                    "group commit",
                    site,
                    Set.of(new Ledger(new TreeSet<>(acknowledged), Map.of(), 0)),
                    Set.of(),
                    false);
            check(
                    pointsOf(
                            disk,
                            promise,
                            () -> Workers.REQUESTS.run(4, (worker, publisher) -> {
                                for (long number = 700 + publisher * 20L; number < 720 + publisher * 20L; number += 2) {
                                    Batches.append(
                                            db, "trade", List.of(Ledger.trade(number, 3), Ledger.trade(number + 1, 3)));
                                    acknowledged.add(number);
                                    if (number % 30 == 0) {
                                        db.endOfInterval();
                                    }
                                }
                            })),
                    (point, left, autopsy) -> {
                        Set<Long> found = site.on(left).ledger().trades();
                        assertThat(found.containsAll(point.promise()
                                        .primary()
                                        .iterator()
                                        .next()
                                        .trades()))
                                .as("all that was acknowledged, in %s", found)
                                .isTrue();
                        assertThat(found)
                                .allMatch(
                                        number -> found.contains(number ^ 1)
                                                && (number % 20 < 2 || found.contains(number - 2)),
                                        "whole, and after its publisher's others");
                    });
        }
    }

    void duringAll() {
        duringGroupCommits();
        beforeEachSync();
        duringTheStory("fsync");
        duringRestore();
        duringPromotion();
        duringRecovery();
        duringTheStory("os");
        duringTheStory("none");
    }

    /** Work that is cut short is done again, unless it says that it had finished. A writer then makes that durable. */
    private void checkFinishing(Story.Promise promise, Consumer<Site> work, String finished, Consumer<Site> check) {
        SimulatedDisk disk = promise.site().disk();
        List<Point> points = pointsOf(disk, () -> promise, () -> work.accept(promise.site()));
        check(points, (point, left, autopsy) -> {
            Site site = promise.site().on(left);
            if (!point.name().equals("the end")) {
                Optional.ofNullable(catchThrowable(() -> work.accept(site))).ifPresent(refusal -> {
                    assertThat(refusal).hasMessageContaining(finished);
                    site.open().close();
                });
            }
            check.accept(site.on(autopsy.powerLoss(left.copy())));
            site.open().close();
            assertThat(site.problems()).isEmpty();
        });
    }

    private Story.Promise storyUntil(String step) {
        Story story = new Story(newDisk(), "fsync");
        while (!story.promise().step().endsWith(step)) {
            story.runNext();
        }
        story.close();
        return story.promise();
    }

    private static Story.Promise renamed(Story.Promise promise, String step) {
        return new Story.Promise(step, promise.site(), promise.primary(), promise.replica(), promise.restorable());
    }

    private SimulatedDisk newDisk() {
        SimulatedDisk disk = new SimulatedDisk();
        disk.syncs = syncs;
        return disk;
    }

    private List<Point> pointsOf(SimulatedDisk disk, Supplier<Story.Promise> promise, Runnable work) {
        Random random = new Random(seed);
        List<Point> points = new ArrayList<>();
        disk.hook = (operation, path) -> {
            if (random.nextDouble() < share) {
                points.add(new Point(operation + " " + path, disk.copy(), promise.get()));
            }
        };
        work.run();
        disk.hook = (operation, path) -> {};
        points.add(new Point("the end", disk.copy(), promise.get()));
        return points;
    }

    private interface Check {
        void run(Point point, SimulatedDisk left, Autopsy autopsy);
    }

    /**
     * One crash in four ends only the process. The power then fails later, when all that it left must have been made
     * safe.
     */
    private void check(List<Point> points, Check check) {
        Workers.REQUESTS.atMost(Workers.ALL_CORES.threads()).run(points.size(), (worker, index) -> {
            Point point = points.get(index);
            Autopsy autopsy =
                    new Autopsy(point.promise(), new Random(new SplittableRandom(seed * 1_000_003 + index).nextLong()));
            boolean killed = autopsy.random().nextInt(4) == 0;
            try {
                check.run(point, killed ? point.disk().copy() : autopsy.powerLoss(point.disk()), autopsy);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError(
                        "seed " + seed + ", sync " + point.promise().site().sync() + ": "
                                + (killed ? "killed" : "power lost") + " in "
                                + point.promise().step() + ", before " + point.name() + ": " + e.getMessage(),
                        e);
            }
            counts.merge(point.promise().step().replace("the end of ", ""), 1, Integer::sum);
        });
    }
}
