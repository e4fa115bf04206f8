package dev.varve.daemon.access;

import dev.varve.fault.Fault;
import dev.varve.objects.remote.Refusal.Kind;

/** A client is not known, or lacks a role. */
public final class Denied extends Fault {
    private static final long serialVersionUID = 1;

    private final boolean known;

    private Denied(String why, boolean known) {
        super(Kind.REQUEST, why);
        this.known = known;
    }

    static Denied unknown(String why) {
        return new Denied(why, false);
    }

    static Denied lacking(Role role) {
        return new Denied("this needs the role " + role.word() + ", which the token does not have", true);
    }

    public boolean isKnownClient() {
        return known;
    }
}
