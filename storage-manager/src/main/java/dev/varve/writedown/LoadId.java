package dev.varve.writedown;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.catalog.Change;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A name for a load of one table, which the catalog remembers so that a job can be tried again. */
public record LoadId(int table, String name) {
    static final int MOST_REMEMBERED = 10_000;

    private static final int LONGEST_NAME = 256;

    public LoadId {
        if (name.isEmpty()
                || name.length() > LONGEST_NAME
                || !UTF_8.newEncoder().canEncode(name)) {
            throw Fault.request("a load's id must be text of 1 to " + LONGEST_NAME + " characters");
        }
    }

    public boolean isIn(Version version) {
        return version.loads().containsKey(key());
    }

    /** The changes that remember it, and forget the oldest if there is no room. */
    List<Change> remember(long position, Version version) {
        List<Change> changes = new ArrayList<>(List.of(new Change.AddLoad(key(), position)));
        if (version.loads().size() >= MOST_REMEMBERED) {
            changes.add(new Change.RemoveLoad(Collections.min(version.loads().entrySet(), Map.Entry.comparingByValue())
                    .getKey()));
        }
        return changes;
    }

    private String key() {
        return table + "/" + name;
    }
}
