package dev.varve.bus;

import dev.varve.fault.Fault;
import dev.varve.objects.remote.Refusal.Kind;

/**
 * A reason to take no more from the bus until somebody has looked. Trying again would not help, or would hide a loss.
 */
public final class IngestStopped extends Fault {
    private static final long serialVersionUID = 1;

    public IngestStopped(String why) {
        super(Kind.STATE, why);
    }

    /** For messages that are gone for good. */
    public static IngestStopped lost(String what) {
        return new IngestStopped(what + "; to go on without them, set acceptLoss: true on the bus and start again");
    }
}
