package dev.varve.assembly;

import dev.varve.policy.Mount;
import dev.varve.policy.Mount.Partition;
import dev.varve.policy.Schedule;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Puts the tiers together: checks the rules that hold between them, and implies those that are left out. */
final class PolicyReader {
    private record Declared(Tier tier, Section section, Timing timing) {
        Partition partition() {
            return tier.mount().partition();
        }

        boolean remote() {
            return tier.store() instanceof Store.Remote;
        }
    }

    /** One tier's {@code schedule}. */
    record Timing(Section section, Optional<Duration> freq, Optional<Duration> offset, Optional<LocalTime> snap) {
        static Timing read(Section schedule) {
            return new Timing(
                    schedule,
                    schedule.at("freq").as(Quantities::period),
                    schedule.at("offset").as(text -> text.equals("0") ? Duration.ZERO : Quantities.duration(text)),
                    schedule.at("snap").as(Quantities::timeOfDay));
        }
    }

    private final Value tiers;
    private final Mounts mounts;
    private final Set<String> names = new HashSet<>();
    private final List<Declared> declared = new ArrayList<>();
    /** False once a mount or tier is lost to an error, after which its absence must not be reported as another. */
    private boolean intact;

    PolicyReader(Value tiers, Mounts mounts, Locations locations) {
        this.tiers = tiers;
        this.mounts = mounts;
        this.intact = mounts.intact();
        for (Value item : tiers.items()) {
            Section section = item.section(Keys.TIER);
            Timing timing = Timing.read(section.at("schedule").section(Keys.SCHEDULE));
            if (section.at("name").text().filter(name -> !names.add(name)).isPresent()) {
                section.at("name").error("another tier has this name; rename one of them");
            }
            Optional<Tier> tier = TierReader.read(section, mounts, locations);
            tier.ifPresent(valid -> add(new Declared(valid, section, timing)));
            intact &= tier.isPresent();
        }
    }

    /** The policy. After an error it is merely well-formed, which lets the remaining checks run. */
    StoragePolicy policy() {
        StoragePolicy policy = new StoragePolicy(
                stage(Partition.NONE).get(0), stage(Partition.ORDINAL).get(0), stage(Partition.DATE), schedule());
        if (intact) {
            mounts.warnOfUnused(policy.tiers().stream().map(Tier::mount).toList());
            checkStores(policy.tiers());
            checkRetention();
        }
        return policy;
    }

    /** Reports the tiers whose store is in a folder that Varve needs for {@code purpose}. */
    void keepClear(Path folder, String purpose) {
        for (Declared each : declared) {
            if (Locations.folderOf(each.tier().store())
                    .filter(store -> store.startsWith(folder))
                    .isPresent()) {
                each.section().at("store").error("is in the folder of the " + purpose + "; choose another");
            }
        }
    }

    private void add(Declared next) {
        Value where = next.section().value();
        List<Declared> peers = declared(next.partition());
        boolean dated = next.partition() == Partition.DATE;
        if (declared.stream().anyMatch(earlier -> earlier.partition().compareTo(next.partition()) > 0)) {
            where.error("is out of order; list the stream tier, then the ordinal tier, then the date tiers");
        }
        if (!dated && !peers.isEmpty()) {
            where.error("only date tiers can be several; remove this tier, or put it on a date mount");
        } else if (peers.isEmpty() && (next.remote() || next.tier().mount().type() == Mount.Type.OBJECT)) {
            if (intact) {
                where.error(
                        dated
                                ? "the first date tier must be local; put one before this tier, with a retain"
                                : "the ordinal tier must be local; put it on a mount of type local");
            }
        } else {
            if (!next.remote() && peers.stream().anyMatch(Declared::remote)) {
                where.error("a local tier cannot follow an object tier; list the object tiers last");
            }
            declared.add(next);
            return;
        }
        intact = false;
    }

    private List<Declared> declared(Partition partition) {
        return declared.stream().filter(each -> each.partition() == partition).toList();
    }

    private List<Tier> stage(Partition partition) {
        List<Tier> stage = declared(partition).stream().map(Declared::tier).toList();
        if (!stage.isEmpty()) {
            return stage;
        }
        List<Mount> candidates = mounts.candidates(partition);
        if (candidates.size() > 1 && intact) {
            tiers.error("several mounts have partition " + Value.word(partition)
                    + ", and no tier says which to use; add a tier on one of them");
            intact = false;
        }
        String name = Mounts.freeName(candidates.get(0).name(), names::contains);
        names.add(name);
        return List.of(TierReader.implied(name, candidates.get(0)));
    }

    private Schedule schedule() {
        Optional<Timing> ordinal =
                declared(Partition.ORDINAL).stream().findFirst().map(Declared::timing);
        Optional<Timing> firstDate =
                declared(Partition.DATE).stream().findFirst().map(Declared::timing);
        Schedule schedule = new Schedule(
                ordinal.flatMap(Timing::freq).orElse(Schedule.DEFAULT.freq()),
                ordinal.flatMap(Timing::offset).orElse(Schedule.DEFAULT.offset()),
                firstDate
                        .flatMap(Timing::snap)
                        .or(() -> ordinal.flatMap(Timing::snap))
                        .orElse(Schedule.DEFAULT.snap()));
        if (intact) {
            declared.forEach(each -> warnOfOverruled(each, schedule));
        }
        return schedule;
    }

    /** Only what differs from the outcome is worth a warning: KX's own files say that date tiers run daily. */
    private static void warnOfOverruled(Declared tier, Schedule schedule) {
        Timing timing = tier.timing();
        Duration freq = tier.partition() == Partition.DATE ? Duration.ofDays(1) : schedule.freq();
        if (!timing.freq().orElse(freq).equals(freq)) {
            timing.section()
                    .at("freq")
                    .warn("has no effect, as intervals follow the ordinal tier's freq and dates move daily; remove it");
        }
        if (timing.offset()
                .filter(offset -> !offset.isZero() && !offset.equals(schedule.offset()))
                .isPresent()) {
            timing.section().at("offset").warn("has no effect here; set it on the ordinal tier");
        }
        if (!timing.snap().orElse(schedule.snap()).equals(schedule.snap())) {
            timing.section().at("snap").warn("has no effect here; set it on the first date tier only");
        }
    }

    private void checkStores(List<Tier> all) {
        for (int i = 1; i < all.size(); i++) {
            Tier tier = all.get(i);
            for (Tier earlier : all.subList(0, i)) {
                String other = "tier " + Value.quote(earlier.name());
                if (sameStore(tier.store(), earlier.store())) {
                    at(tier, "store")
                            .error("tier " + Value.quote(tier.name()) + " has the same store as " + other
                                    + (tier.mount().partition()
                                                    == earlier.mount().partition()
                                            ? "; give each a store of its own, as only one can have <baseURI>/data"
                                            : "; give each mount its own baseURI"));
                    break;
                }
                if (inventoryOf(tier).isPresent() && inventoryOf(tier).equals(inventoryOf(earlier))) {
                    at(tier, "inventory").error("would overwrite that of " + other + "; give it another location");
                }
            }
        }
    }

    private void checkRetention() {
        List<Declared> dates = declared(Partition.DATE);
        for (Declared each : dates.subList(0, Math.max(0, dates.size() - 1))) {
            if (each.tier().retain().isForever()) {
                each.section()
                        .value()
                        .warn("has no retain, so it keeps its dates and the tiers after it stay empty; add one");
            }
        }
    }

    private Value at(Tier tier, String key) {
        return declared.stream()
                .filter(each -> each.tier().equals(tier))
                .findFirst()
                .map(each -> each.section().at(key))
                .orElse(tiers);
    }

    private static boolean sameStore(Store a, Store b) {
        return a.equals(b)
                || (Locations.folderOf(a).isPresent() && Locations.folderOf(a).equals(Locations.folderOf(b)));
    }

    private static Optional<Store> inventoryOf(Tier tier) {
        return tier.store() instanceof Store.Remote remote && tier.inventory() != null
                ? Optional.of(new Store.Remote(remote.service(), remote.bucket(), tier.inventory()))
                : Optional.empty();
    }
}
