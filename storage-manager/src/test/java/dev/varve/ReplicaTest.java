package dev.varve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.event.Caller;
import dev.varve.replica.Primary;
import dev.varve.replica.Replica;
import dev.varve.servers.SetClock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class ReplicaTest {
    private final SimulatedDisk disk = new SimulatedDisk();
    private final Site primary = new Site(disk, Site.PRIMARY, "fsync", false, Instant.parse("2026-01-07T12:00:00Z"));
    private final Site replica = primary.in(Site.REPLICA);

    @Test
    void rowsThatCameAfterADeleteNeverArriveWithoutIt() {
        try (Database db = primary.open()) {
            append(db, 700, 701);
            replica.asReplicaOf(db, copy -> {
                Site.catchUp(copy);
                // Keeps the journal's files, as an archive that is down does.
                disk.hook = ArchiveTest::down;
                db.delete(Query.from("trade").where(Filter.equal("serial", 700)));
                append(db, 702);

                assertThat(copy.copyJournal()).isEqualTo(3);
                assertThat(read(replica).trades()).containsExactly(700L, 701L);
                Site.catchUp(copy);
                assertThat(read(replica).trades()).containsExactly(701L, 702L);
                assertThat(copy.position()).isEqualTo(3);
            });
        }
    }

    @Test
    void nothingArrivesFromPastADeleteThatIsUnderWay() {
        try (Database db = primary.open()) {
            append(db, 700, 701);
            replica.asReplicaOf(db, copy -> {
                Site.catchUp(copy);
                BooleanSupplier justBeforeTheCommit = () -> {
                    append(db, 702);
                    assertThatNoException().isThrownBy(() -> {
                        Site.catchUp(copy);
                        assertThat(copy.copyJournal() - copy.position())
                                .as("the lag")
                                .isEqualTo(2);
                    });
                    assertThat(read(replica).trades()).containsExactly(700L, 701L);
                    return false;
                };
                assertThat(Caller.during(justBeforeTheCommit, () ->
                                (int) db.delete(Query.from("trade").where(Filter.equal("serial", 700)))))
                        .isOne();

                Site.catchUp(copy);
                assertThat(read(replica).trades()).containsExactly(701L, 702L);
            });
        }
    }

    @Test
    void whereverAnAnswerIsCutItGoesOnAndCopiesNoSegmentTwice() {
        try (Database db = primary.open()) {
            append(db, 500, 600, 700);
            db.endOfDay();
            append(db, 701);
            Random random = new Random(1);
            AtomicInteger wholeSegments = new AtomicInteger();
            Primary flaky = question -> {
                byte[] answer = Site.ask(db, question).readAllBytes();
                boolean cut = random.nextInt(3) > 0;
                wholeSegments.addAndGet(!cut && new String(answer, ISO_8859_1).contains("segment.meta") ? 1 : 0);
                return new ByteArrayInputStream(answer, 0, cut ? random.nextInt(answer.length - 1) : answer.length);
            };
            int breaks = 0;
            while (replica.withClients(clients -> catchThrowableOfType(IOException.class, () -> {
                        try (Replica copy = new Replica(replica.spec(), disk, clients, flaky)) {
                            Site.catchUp(copy);
                        }
                    }))
                    != null) {
                breaks++;
            }

            assertThat(breaks).isGreaterThan(3);
            assertThat(wholeSegments.get()).isBetween(1, 3);
            assertThat(read(replica)).isEqualTo(Ledger.of(db, 0));
        }
    }

    @Test
    void theObjectsThatAReplicaHasAreKeptForItAndItDeletesNone() {
        SetClock clock = new SetClock(primary.now());
        try (Database db = primary.open(clock)) {
            append(db, 100, 101, 700);
            db.endOfDay();
            db.migrate();
            replica.asReplicaOf(db, copy -> {
                Site.catchUp(copy);
                List<Path> objects = disk.leaves(Site.BUCKET);
                db.delete(Query.from("trade").where(Filter.equal("serial", 100)));
                clock.set(primary.now().plusSeconds(3600));
                db.migrate();
                assertThat(read(replica).trades()).containsExactly(100L, 101L, 700L);

                Site.catchUp(copy);
                copy.copyCatalog();
                assertThat(disk.leaves(Site.BUCKET)).containsAll(objects);
                db.migrate();
                assertThat(disk.leaves(Site.BUCKET)).hasSameSizeAs(objects);
            });
        }
    }

    @Test
    void aReplacedPrimaryCannotTouchTheInventoryAndNeitherFollowsTheOther() {
        Site second = primary.in(Path.of("/second"));
        try (Database old = primary.open()) {
            append(old, 100, 700);
            old.endOfDay();
            old.migrate();
            replica.asReplicaOf(old, Site::catchUp);
            second.asReplicaOf(old, Site::catchUp);
            assertThatThrownBy(replica::open).hasMessageContaining("varve promote");
            replica.promote();

            try (Database promoted = replica.open()) {
                append(promoted, 200);
                promoted.endOfDay();
                promoted.migrate();
                byte[] inventory = disk.bytes(Site.BUCKET.resolve("inventory.tgz"));
                append(old, 101, 201);
                old.endOfDay();
                assertThatThrownBy(old::migrate).hasMessageContaining("this writer has been replaced");
                assertThat(disk.bytes(Site.BUCKET.resolve("inventory.tgz"))).isEqualTo(inventory);
                assertThatThrownBy(() -> second.asReplicaOf(promoted, Site::catchUp))
                        .hasMessageContaining("restored or promoted");
            }
            assertThatThrownBy(() -> replica.asReplicaOf(old, Site::catchUp)).hasMessageContaining("is not a replica");
        }
        assertThat(replica.problems()).isEmpty();
        assertThat(replica.ledger().trades()).containsExactly(100L, 200L, 700L);
    }

    @Test
    void damageOnThePrimaryIsNotCopied() {
        try (Database db = primary.open()) {
            append(db, 700);
            replica.asReplicaOf(db, Site::catchUp);
            db.endOfDay();
            Path file = disk.leaves(Site.PRIMARY).stream()
                    .filter(path -> path.toString().endsWith("-time.arrow"))
                    .findFirst()
                    .orElseThrow();
            disk.overwrite(file, new byte[disk.bytes(file).length]);

            assertThatThrownBy(() -> replica.asReplicaOf(db, Site::catchUp))
                    .hasMessageContaining("run verify on the primary");
            assertThat(read(replica).trades()).containsExactly(700L);
        }
    }

    private static void append(Database db, long... numbers) {
        Batches.append(
                db,
                "trade",
                LongStream.of(numbers)
                        .mapToObj(number -> Ledger.trade(number, 3))
                        .toList());
    }

    private static Ledger read(Site site) {
        try (Database db = Database.openReadOnly(site.spec(), site.disk())) {
            return Ledger.of(db, 0);
        }
    }
}
