package dev.varve.assembly;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.spec.TableSpec;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** The names of an assembly's tables, or of a table's columns. Each is valid and used once, as is each old name. */
final class Names {
    static final int MAX_BYTES = 200;

    private final String noun;
    private final Set<String> current = new LinkedHashSet<>();
    private final Set<String> old = new HashSet<>();

    Names(String noun) {
        this.noun = noun;
    }

    /** Takes a name, and says whether it was free. */
    boolean claim(String name, Value where) {
        if (!UTF_8.newEncoder().canEncode(name) || name.getBytes(UTF_8).length > MAX_BYTES) {
            where.error("a " + noun + "'s name must be text of 1 to " + MAX_BYTES + " bytes in UTF-8; rename it");
        }
        if (noun.equals("table") && name.equals(TableSpec.PARAMETERS.name())) {
            where.error("this name is that of Varve's own table of parameters; rename it");
        }
        boolean free = current.add(name);
        if (!free) {
            where.error("another " + noun + " has this name; rename or remove one of them");
        }
        return free;
    }

    /** Reads an {@code oldName}, once every current name is claimed. */
    Optional<String> oldName(String name, Value oldName) {
        Optional<String> found = oldName.text().filter(text -> !text.equals(name));
        if (found.isPresent() && (current.contains(found.get()) || !old.add(found.get()))) {
            oldName.error(oldName.quoted() + " is the name or the oldName of another " + noun
                    + "; rename first, and reuse the name in a later change");
        }
        return found;
    }

    Set<String> all() {
        return current;
    }
}
