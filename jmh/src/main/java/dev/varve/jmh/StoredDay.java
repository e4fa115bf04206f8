package dev.varve.jmh;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.Status;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** A subject that queries one day of trades in a date tier, with the page cache warm. */
public abstract class StoredDay extends Subject {
    static final Query TRADES = Query.from(Ticks.TABLE);

    @Param("1048576")
    public int rows;

    private Database database;

    @Setup
    public void store() throws IOException {
        database = own(Database.open(
                tiers(Ticks.assembly(own(Scratch.create()).folder()).journalSync("none"))
                        .build()));
        new Ticks(rows).store(database);
        database.migrate();
        List<Status.TierStatus> tiers = database.status().tiers();
        require(tiers.get(tiers.size() - 1).rows() == rows, "the day is in the last tier");
    }

    /** Adds any tiers. The day moves to the last. */
    Assembly.Builder tiers(Assembly.Builder assembly) {
        return assembly;
    }

    /** Plans and runs a query, and takes each batch of its result. */
    final void ask(Query query, Blackhole sink) throws IOException {
        try (ArrowReader result = database.query(query)) {
            while (result.loadNextBatch()) {
                sink.consume(result.getVectorSchemaRoot());
            }
        }
    }
}
