package dev.varve.assembly;

import dev.varve.policy.Mount;
import dev.varve.policy.Mount.Partition;
import dev.varve.policy.Store;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An assembly's mounts: those it declares, and one implied for each stage of a row's path that it leaves out. */
final class Mounts {
    private final Locations locations;
    private final Findings findings;
    /** Every mount's name, those with errors included, so that naming one of them is not a second error. */
    private final Set<String> names = new LinkedHashSet<>();

    private final Map<String, Mount> valid = new LinkedHashMap<>();
    private final Map<String, Value> declared = new LinkedHashMap<>();

    Mounts(Value mounts, Locations locations, Findings findings) {
        this.locations = locations;
        this.findings = findings;
        for (Value.Named entry : mounts.namedAndPresent()) {
            names.add(entry.name());
            declared.put(entry.name(), entry.value());
            read(entry.name(), entry.value().section(Keys.MOUNT)).ifPresent(mount -> valid.put(mount.name(), mount));
        }
        implyMissing();
    }

    /** The first of {@code name}, {@code name-2} and so on that is not taken. */
    static String freeName(String name, Predicate<String> taken) {
        String free = name;
        for (int n = 2; taken.test(free); n++) {
            free = name + "-" + n;
        }
        return free;
    }

    /** The mount that a value names. */
    Optional<Mount> named(Value reference) {
        return reference.oneOf(names, "a mount").map(valid::get);
    }

    /** Whether every declared mount could be read. */
    boolean intact() {
        return valid.size() == names.size();
    }

    /** The mounts that could hold the first tier of this partitioning. Never empty. */
    List<Mount> candidates(Partition partition) {
        return valid.values().stream()
                .filter(mount -> mount.partition() == partition && mount.type() != Mount.Type.OBJECT)
                .toList();
    }

    Optional<Store.Remote> firstObjectStore() {
        return valid.values().stream()
                .flatMap(mount -> mount.base() instanceof Store.Remote remote ? Stream.of(remote) : Stream.empty())
                .findFirst();
    }

    void warnOfUnused(Collection<Mount> used) {
        declared.forEach((name, value) -> {
            if (used.stream().noneMatch(mount -> mount.name().equals(name))) {
                value.warn("no tier is on this mount, so it holds nothing; add a tier, or remove it");
            }
        });
    }

    private Optional<Mount> read(String name, Section mount) {
        Value partitionValue = mount.at("partition");
        Optional<Mount.Type> type =
                mount.at("type").required("write stream, local or object").choice(Mount.Type.class, "a type of mount");
        Optional<Partition> partition = partitionValue.choice(Partition.class, "a partitioning");
        if (type.isEmpty()) {
            return Optional.empty();
        }
        if (type.get() == Mount.Type.STREAM) {
            if (partition.orElse(Partition.NONE) != Partition.NONE) {
                partitionValue.error("a stream mount is not partitioned; write none");
            }
            return Optional.of(new Mount(name, Mount.Type.STREAM, Partition.NONE, new Store.Memory()));
        }
        partitionValue.required("write ordinal for the intraday mount, or date for the historical one");
        if (partition.equals(Optional.of(Partition.NONE))) {
            partitionValue.error("only a stream mount has no partitions; write ordinal or date");
        }
        Optional<Store> base = base(name, type.get(), mount.either("baseURI", "uri"));
        return partition
                .filter(known -> known != Partition.NONE)
                .flatMap(known -> base.map(store -> new Mount(name, type.get(), known, store)));
    }

    private Optional<Store> base(String name, Mount.Type type, Value uri) {
        if (type == Mount.Type.OBJECT) {
            return uri.required("say where the store is, as in s3://bucket/prefix")
                    .as(text -> Locations.asObjectStore(locations.store(text)));
        }
        if (uri.present() && !uri.is("none")) {
            return uri.as(locations::folder);
        }
        if (!name.matches("\\w[\\w.-]*")) {
            uri.error("missing, and this mount's name cannot be a folder's; give a path or a file:// URI");
            return Optional.empty();
        }
        return Optional.of(locations.folder("db/" + name));
    }

    /** A missing local mount goes inside the other one, which keeps the database on the disk the user chose. */
    private void implyMissing() {
        Optional<Store> ordinal =
                candidates(Partition.ORDINAL).stream().findFirst().map(Mount::base);
        Optional<Store> date = candidates(Partition.DATE).stream().findFirst().map(Mount::base);
        if (candidates(Partition.NONE).isEmpty()) {
            imply("rdb", Mount.Type.STREAM, Partition.NONE, new Store.Memory());
        }
        if (ordinal.isEmpty()) {
            implyLocal("idb", Partition.ORDINAL, date.map(base -> Locations.child(base, "intraday")));
        }
        if (date.isEmpty()) {
            implyLocal("hdb", Partition.DATE, ordinal.map(base -> Locations.child(base, "historical")));
        }
    }

    private void implyLocal(String name, Partition partition, Optional<Store> insideTheOther) {
        Store base = insideTheOther.orElseGet(() -> locations.folder("db/" + name));
        imply(name, Mount.Type.LOCAL, partition, base);
        findings.notice("No local " + Value.word(partition) + " mount is given, so one is implied at " + base + ".");
    }

    private void imply(String name, Mount.Type type, Partition partition, Store base) {
        Mount mount = new Mount(freeName(name, names::contains), type, partition, base);
        names.add(mount.name());
        valid.put(mount.name(), mount);
    }
}
