package dev.varve.daemon.access;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a client may do. */
public enum Role {
    READ,
    /** To publish. It does not allow reading. */
    WRITE,
    /** Everything. */
    ADMIN;

    static Optional<Role> named(String word) {
        return Stream.of(values()).filter(role -> role.word().equals(word)).findFirst();
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
