package dev.varve.daemon.access;

import java.time.Instant;
import java.util.Set;

/** What a token allows, and until when. */
public record Grant(Set<Role> roles, Instant until) {
    static final Grant ALL = new Grant(Set.of(Role.ADMIN), Instant.MAX);

    public void require(Role role) {
        if (!roles.contains(role) && !roles.contains(Role.ADMIN)) {
            throw Denied.lacking(role);
        }
    }
}
