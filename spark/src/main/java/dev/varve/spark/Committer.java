package dev.varve.spark;

import dev.varve.writedown.Load;
import dev.varve.writedown.Shipment;
import java.nio.file.Path;

/** Has the database's one writer load a job's segments. */
interface Committer {
    /** Fails now, before the job's work, if the commit would be refused. */
    void check();

    void commit(Shipment shipment, Path folder, Load.Mode mode);

    /** After a failure: whether the writer may yet read the folder. */
    boolean mayStillCommit();
}
