package dev.varve.bus;

import dev.varve.fault.Fault;
import dev.varve.objects.remote.Refusal.Kind;
import dev.varve.spec.BusSpec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A reason to take no more from the bus until somebody has looked. Trying again would not help, or would hide a loss.
 */
public final class IngestStopped extends Fault {
    private static final Logger LOG = LoggerFactory.getLogger(IngestStopped.class);
    private static final long serialVersionUID = 1;

    public IngestStopped(String why) {
        super(Kind.STATE, why);
    }

    /** For messages that are gone for good. */
    public static void unlessAccepted(BusSpec bus, String loss) {
        if (!bus.acceptLoss()) {
            throw new IngestStopped(loss + "; to go on without them, set acceptLoss: true on the bus and start again");
        }
        LOG.warn("{}; going on, since acceptLoss is set", loss);
    }
}
