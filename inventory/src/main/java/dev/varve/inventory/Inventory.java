package dev.varve.inventory;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Decoder;
import dev.varve.disk.Envelope;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * What one object tier holds, at some version of the catalog.
 *
 * @param prefix the start of the tier's keys
 * @param key where this is stored, from the bucket's root
 * @param reloadTimeout how long an object is kept after it has left the inventory
 * @param schemas the partitioned tables as JSON, in the form of an assembly's
 * @param catalog the {@linkplain Version#extract part} of the catalog that is about this tier's store
 */
public record Inventory(
        String tier, String prefix, String key, Duration reloadTimeout, String schemas, Version catalog) {
    public UUID store() {
        return catalog.stores().keySet().iterator().next();
    }

    public long epoch() {
        return catalog.counter(Counter.EPOCH);
    }

    /** Whether a reader would find the same in both. */
    public boolean showsTheSameAs(Inventory other) {
        return shown().equals(other.shown());
    }

    ByteBuffer seal() {
        return Envelope.INVENTORY.seal(out -> {
            out.text(tier)
                    .text(prefix)
                    .text(key)
                    .int64(reloadTimeout.toMillis())
                    .text(schemas);
            catalog.encode(out);
        });
    }

    static Inventory unseal(Object name, ByteBuffer sealed) {
        Decoder in = Envelope.INVENTORY.open(name, sealed);
        return new Inventory(
                in.text(), in.text(), in.text(), Duration.ofMillis(in.int64()), in.text(), Version.decode(name, in));
    }

    private List<Object> shown() {
        return List.of(
                tier,
                prefix,
                key,
                reloadTimeout.toMillis(),
                schemas,
                catalog.timeline(),
                catalog.tables(),
                catalog.partitions(),
                Set.copyOf(catalog.backups().values()));
    }
}
