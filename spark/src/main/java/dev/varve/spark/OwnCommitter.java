package dev.varve.spark;

import dev.varve.disk.LocalDisk;
import dev.varve.engine.Writer;
import dev.varve.event.Events;
import dev.varve.fault.Fault;
import dev.varve.spec.AssemblySpec;
import dev.varve.writedown.Load;
import dev.varve.writedown.Shipment;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/** The driver is the writer, for only as long as the commit takes. */
record OwnCommitter(AssemblySpec assembly) implements Committer {
    /** Another job may be committing. */
    private static final int LOCK_TRIES = 20;

    private static final Duration LOCK_PAUSE = Duration.ofMillis(250);

    @Override
    public void check() {
        open().close();
    }

    @Override
    public void commit(Shipment shipment, Path folder, Load.Mode mode) {
        try (Writer writer = open()) {
            if (writer.loads().load(shipment, folder, mode).isEmpty()) {
                LoggerFactory.getLogger(OwnCommitter.class)
                        .warn(
                                "table '{}' has had the load {}, so nothing is stored",
                                shipment.table().name(),
                                shipment.id());
            }
        }
    }

    @Override
    public boolean mayStillCommit() {
        return false;
    }

    private Writer open() {
        for (int tries = 1; ; tries++) {
            try {
                return new Writer(
                        assembly,
                        new LocalDisk(),
                        Clients.of(assembly.objectAccess().environment()),
                        new Events(Clock.systemUTC(), event -> {}));
            } catch (Fault fault) {
                if (fault.kind() != Fault.Kind.LOCKED) {
                    throw fault;
                }
                if (tries == LOCK_TRIES) {
                    throw new Fault(
                            Fault.Kind.LOCKED,
                            fault.getMessage() + ". If that is a daemon, give its URL in the option daemon",
                            fault);
                }
                LockSupport.parkNanos(LOCK_PAUSE.toNanos());
            }
        }
    }
}
