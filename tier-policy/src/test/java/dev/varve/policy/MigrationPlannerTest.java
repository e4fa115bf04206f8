package dev.varve.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationPlannerTest {
    private static final LocalDate TODAY = LocalDate.of(2026, 3, 1);
    private static final Instant MIDNIGHT = TODAY.atStartOfDay().toInstant(ZoneOffset.UTC);
    private static final Duration GRACE = Duration.ofDays(7);
    private static final Compression ZSTD = new Compression(Compression.Algorithm.ZSTD, 17, 1);

    private final List<Tier> tiers = new ArrayList<>();
    private final List<Holding> holdings = new ArrayList<>();
    private final Map<LocalDate, Instant> due = new HashMap<>();

    private static Retain days(int days) {
        return new Retain(Duration.ofDays(days), 0, 0, 0);
    }

    private static Tier local(String name, Retain retain, Compression compression) {
        Store store = new Store.Local(Path.of(name));
        return new Tier(
                name,
                new Mount("hdb", Mount.Type.LOCAL, Mount.Partition.DATE, store),
                store,
                retain,
                compression,
                null,
                false);
    }

    private Tier tier(String name, Retain retain) {
        return tier(name, retain, Compression.NONE);
    }

    private Tier tier(String name, Retain retain, Compression compression) {
        tiers.add(local(name, retain, compression));
        return tiers.get(tiers.size() - 1);
    }

    /** Each date has 10 rows and 100 bytes, and is named by how many days before today it is. */
    private void hold(Tier tier, int... daysAgo) {
        Arrays.stream(daysAgo).forEach(ago -> holdings.add(new Holding(TODAY.minusDays(ago), tier, 10, 100, false)));
    }

    private List<Step> steps(Instant now) {
        Tier other = local("other", Retain.FOREVER, Compression.NONE);
        return new MigrationPlanner(new StoragePolicy(other, other, tiers, Schedule.DEFAULT), GRACE, tier -> 1000)
                .plan(holdings, due, now);
    }

    private List<String> plan(Instant now) {
        return steps(now).stream()
                .map(step -> (step.date() == null
                                ? "undated"
                                : TODAY.toEpochDay() - step.date().toEpochDay()) + " " + step.kind() + " "
                        + step.to().name() + " " + step.cause().reason())
                .toList();
    }

    @Test
    void timesCountFromTheEndOfTheDateAndAddUp() {
        hold(tier("hot", days(2)), 0, 2, 3, 37, 38);
        tier("warm", days(35));
        tier("cold", Retain.FOREVER);
        assertThat(plan(MIDNIGHT)).containsExactly("38 MOVE cold TIME", "37 MOVE warm TIME", "3 MOVE warm TIME");
        assertThat(plan(MIDNIGHT.minusNanos(1))).containsExactly("38 MOVE warm TIME", "37 MOVE warm TIME");
    }

    @ParameterizedTest
    @CsvSource({"20, 0, 0, SIZE_PCT", "0, 200, 0, SIZE", "0, 0, 20, ROWS", "90, 299, 1000, SIZE"})
    void anyOneLimitMovesTheOldestDatesUntilItHolds(int sizePct, long size, long rows, String reason) {
        hold(tier("hot", new Retain(Duration.ofDays(99), sizePct, size, rows)), 1, 4, 2, 3);
        tier("warm", Retain.FOREVER);
        assertThat(plan(MIDNIGHT)).containsExactly("4 MOVE warm " + reason, "3 MOVE warm " + reason);
    }

    @Test
    void aTierWithoutTimeAddsNothingAndOneWithoutRetainKeepsItsDates() {
        hold(tier("a", new Retain(null, 0, 0, 10)), 1, 3, 9);
        tier("b", days(5));
        hold(tier("c", Retain.FOREVER), 500);
        tier("d", Retain.FOREVER);
        assertThat(plan(MIDNIGHT)).containsExactly("9 MOVE c TIME", "3 MOVE b ROWS");
    }

    @Test
    void whatIsYetToBeCompressedDoesNotCountAgainstASize() {
        hold(tier("hot", days(1)), 5);
        hold(tier("warm", new Retain(null, 0, 150, 0), ZSTD), 9);
        holdings.add(new Holding(TODAY.minusDays(8), tiers.get(1), 10, 900, true));
        tier("cold", Retain.FOREVER);
        assertThat(plan(MIDNIGHT)).containsExactly("8 MOVE warm COMPRESSION", "5 MOVE warm TIME");
    }

    @Test
    void rowsFollowTheirDateAndNeverGoBack() {
        hold(tier("hot", days(30)), 5, 6);
        hold(tier("cold", Retain.FOREVER), 5, 7);
        holdings.add(new Holding(null, tiers.get(1), 1, 1, false));
        assertThat(plan(MIDNIGHT)).containsExactly("undated MOVE hot STRAYED", "5 MOVE cold STRAYED");
        assertThat(steps(MIDNIGHT).get(1).rows()).isEqualTo(10);
    }

    @Test
    void aDateIsDeletedOnlyAfterItsGrace() {
        hold(tier("hot", days(10)), 0, 10, 11, 12);
        due.put(TODAY.minusDays(12), MIDNIGHT.minus(GRACE));
        due.put(TODAY.minusDays(11), MIDNIGHT.minus(GRACE).plusMillis(1));
        due.put(TODAY.minusDays(10), Instant.EPOCH);
        assertThat(plan(MIDNIGHT)).containsExactly("12 DELETE hot TIME", "11 EXPIRE hot TIME");
    }

    @Test
    void neitherAClockThatJumpsNorARowFromTheFutureExpiresAnything() {
        hold(tier("hot", new Retain(Duration.ofDays(10), 0, 200, 20)), 1, 10);
        assertThat(plan(MIDNIGHT.plus(Duration.ofDays(9000)))).isEmpty();
        hold(tiers.get(0), -27_000);
        assertThat(plan(MIDNIGHT)).isEmpty();
        assertThat(plan(Instant.EPOCH)).isEmpty();
    }

    @Test
    void noLimitDeletesTheNewestDate() {
        hold(tier("hot", new Retain(Duration.ZERO, 1, 1, 1)), -5, 3, 4);
        assertThat(plan(MIDNIGHT)).containsExactly("4 EXPIRE hot TIME");
    }

    @Test
    void afterItsMovesARandomPolicyHoldsAndAsksForNoMore() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            tiers.clear();
            holdings.clear();
            for (int count = 1 + random.nextInt(6); count > 0; count--) {
                Duration time = random.nextBoolean() ? null : Duration.ofDays(random.nextInt(20));
                tier(
                        "t" + count,
                        new Retain(
                                time,
                                random.nextInt(2) * random.nextInt(99),
                                random.nextInt(2) * 700L,
                                random.nextInt(2) * 50L));
            }
            random.ints(30, 0, 60)
                    .forEach(ago -> hold(tiers.get(random.nextInt(1 + random.nextInt(tiers.size()))), ago));
            for (Step step : steps(MIDNIGHT).stream()
                    .filter(s -> s.kind() == Step.Kind.MOVE)
                    .toList()) {
                assertThat(step.holdings()).allMatch(from -> tiers.indexOf(from.tier()) < tiers.indexOf(step.to()));
                holdings.replaceAll(
                        h -> step.holdings().contains(h) ? new Holding(h.date(), step.to(), 10, 100, false) : h);
            }
            assertThat(steps(MIDNIGHT)).allMatch(step -> step.kind() == Step.Kind.EXPIRE);
            for (Tier tier : tiers.subList(0, tiers.size() - 1)) {
                List<Holding> here =
                        holdings.stream().filter(h -> h.tier().equals(tier)).toList();
                assertThat(tier.retain().rows() == 0 || here.size() <= 5).isTrue();
                assertThat(tier.retain().size() == 0 || here.size() <= 7).isTrue();
                assertThat(tier.retain().sizePct() == 0
                                || here.size() * 10 <= tier.retain().sizePct())
                        .isTrue();
            }
        }
    }
}
