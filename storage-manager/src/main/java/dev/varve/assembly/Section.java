package dev.varve.assembly;

/** A mapping whose keys have been checked against those that belong there. */
record Section(Value value, Keys keys) {
    Value at(String key) {
        if (!keys.used().contains(key) && !keys.idle().contains(key)) {
            throw new IllegalArgumentException(keys.label(key) + " is not declared");
        }
        return value.child(key);
    }

    /** The value of a key that has several spellings, of which only one may be used. */
    Value either(String key, String... others) {
        Value found = at(key);
        String spelling = key;
        for (String other : others) {
            Value candidate = at(other);
            if (!candidate.present()) {
                continue;
            }
            if (!found.present()) {
                found = candidate;
                spelling = other;
            } else if (found.verbatim().isEmpty() || !found.verbatim().equals(candidate.verbatim())) {
                candidate.error("means the same as '" + spelling + "', which is also given; keep one of the two");
            }
        }
        return found;
    }
}
