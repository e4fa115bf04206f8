package dev.varve;

import dev.varve.archive.Moment;
import dev.varve.archive.Trail;
import dev.varve.engine.Audit;
import dev.varve.engine.Internals;
import dev.varve.engine.Promotion;
import dev.varve.engine.Restore;
import dev.varve.fault.Fault;
import dev.varve.replica.Replica;
import dev.varve.servers.SetClock;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Where the database of a {@link Story} is, and how it is described just then.
 *
 * @param evolved whether its schema has been changed
 */
record Site(SimulatedDisk disk, Path folder, String sync, boolean evolved, Instant now) {
    static final Path PRIMARY = Path.of("/primary");
    static final Path REPLICA = Path.of("/replica");
    static final Path BUCKET = Path.of("/bucket");
    static final Path ARCHIVE = Path.of("/archive");

    Site on(SimulatedDisk other) {
        return new Site(other, folder, sync, evolved, now);
    }

    Site in(Path other) {
        return new Site(disk, other, sync, evolved, now);
    }

    Site later(Duration time) {
        return new Site(disk, folder, sync, evolved, now.plus(time));
    }

    boolean archives() {
        return !sync.equals("none");
    }

    AssemblySpec spec() {
        Assembly.Builder builder = Assembly.builder("story", folder)
                .environment(Map.of())
                .journalSync(sync)
                .table("trade", table -> {
                    table.column("time", "timestamp")
                            .column("sym", "symbol")
                            .partitionBy("time")
                            .sortBy("sym", "time")
                            .attribute("sym", "parted");
                    if (evolved) {
                        table.column("number", "long")
                                .renameColumn("serial", "number")
                                .column("note", "string");
                    } else {
                        table.column("serial", "int");
                    }
                })
                .table(
                        "quote",
                        table -> table.column("sym", "symbol")
                                .column("number", "long")
                                .primaryKey("sym")
                                .attribute("number", "grouped"))
                .tier("hot", tier -> tier.retainTime(Duration.ofDays(2)))
                .tier("warm", tier -> tier.store("warm").compression("lz4").retainTime(Duration.ofDays(2)))
                .tier(
                        "cold",
                        tier -> tier.objectFolder(BUCKET.toString())
                                .inventory("inventory.tgz")
                                .retainTime(Duration.ofDays(10)))
                .expiryGrace(Duration.ofDays(1));
        if (archives()) {
            builder.journalArchive(ARCHIVE.toString());
        }
        return (evolved
                        ? builder.confirmDrop("scrap")
                        : builder.table("scrap", table -> table.column("number", "long")))
                .build()
                .spec();
    }

    Database open() {
        return open(new SetClock(now));
    }

    Database open(Clock clock) {
        return Database.open(spec(), clock, disk);
    }

    Ledger ledger() {
        try (Database db = open()) {
            return Ledger.of(db);
        }
    }

    List<String> problems() {
        return withClients(clients -> Audit.of(spec(), disk, clients).faults().stream()
                .map(Fault::getMessage)
                .toList());
    }

    Trail.Played restore(Path snapshot, Moment until) {
        return withClients(clients -> Restore.run(spec(), disk, clients, snapshot, Restore.Sharing.TAKE_OVER, until));
    }

    void promote() {
        withClients(clients -> {
            Promotion.run(spec(), disk, clients);
            return true;
        });
    }

    /** Runs this as a replica for the length of a call. */
    void asReplicaOf(Database primary, Following use) {
        withClients(clients -> {
            try (Replica replica = new Replica(spec(), disk, clients, question -> ask(primary, question))) {
                use.run(replica);
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    interface Following {
        void run(Replica replica) throws IOException;
    }

    static void catchUp(Replica replica) throws IOException {
        replica.copyJournal();
        replica.copyCatalog();
        replica.copyJournal();
    }

    static InputStream ask(Database primary, byte[] question) throws IOException {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        Internals.ofDatabase(primary).writer().feed().answer(question, Duration.ZERO, answer);
        return new ByteArrayInputStream(answer.toByteArray());
    }

    <T> T withClients(Function<ObjectClients, T> use) {
        try (ObjectClients clients = new ObjectClients(spec().objectAccess(), disk)) {
            return use.apply(clients);
        }
    }
}
