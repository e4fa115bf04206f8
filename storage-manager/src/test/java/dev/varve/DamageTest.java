package dev.varve;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.engine.Internals;
import dev.varve.engine.Salvage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each file of a closed database, which has some of every kind, is harmed in each way. */
@ExtendWith(NoLeaks.class)
class DamageTest {
    private static final Pattern UNCHECKED = Pattern.compile(".*/(writer\\.lock|readers|\\.varve~lock|cache/.*)");

    private static Site intact;
    private static Ledger ledger;

    enum Harm {
        FLIP_FIRST,
        FLIP_ANY,
        FLIP_LAST,
        EMPTY,
        CUT_ANYWHERE,
        CUT_ONE_BYTE,
        CUT_SEAL,
        DELETE,
        SWAP
    }

    @BeforeAll
    static void tell() {
        Story story = new Story(new SimulatedDisk(), "fsync");
        while (!story.promise().step().endsWith("drop of a snapshot")) {
            story.runNext();
        }
        story.close();
        intact = story.promise().site();
        intact.disk().lose(Site.PRIMARY.resolve("hdb/cache"));
        try (Database db = intact.open()) {
            Batches.load(db, "trade", List.of(Ledger.trade(450, 4)), LoadMode.MERGE);
            Batches.append(db, "trade", List.of(Ledger.trade(750, 4)));
            db.endOfInterval();
            Batches.append(db, "trade", List.of(Ledger.trade(751, 4)));
            Batches.append(db, "trade", List.of(Ledger.trade(752, 4)));
            ledger = Ledger.of(db, 0);
            db.dropSnapshot(Story.SNAPSHOT);
        }
        intact.disk().lose(Site.PRIMARY.resolve("hdb/cache"));
    }

    @ParameterizedTest
    @EnumSource
    void verifyNamesTheFileAndNoQueryGivesWrongRows(Harm harm) {
        List<Path> files = files();
        assertThat(files.stream().map(DamageTest::kindOf).distinct()).hasSizeGreaterThanOrEqualTo(10);
        Random random = new Random(Long.getLong("varve.seed", 1));
        for (Path file : files) {
            for (int round = 0;
                    round < (harm.name().contains("ANY") ? Integer.getInteger("varve.mutations", 2) : 1);
                    round++) {
                Site site = intact.on(intact.disk().copy());
                List<Path> harmed = harm(harm, file, site.disk(), random);
                String what = harm + " " + harmed;
                assertThat(site.problems()).as(what).anyMatch(problem -> names(problem, harmed));
                requireRightOrNamed(() -> Database.openReadOnly(site.spec(), site.disk()), harmed, what);
                requireRightOrNamed(site::open, harmed, what);
            }
        }
    }

    @Test
    void aDamagedCacheIsPassedOver() {
        Site site = intact.on(intact.disk().copy());
        Ledger before = site.ledger();
        List<Path> cached = site.disk().leaves(Site.PRIMARY.resolve("hdb/cache")).stream()
                .filter(path -> site.disk().size(path).orElseThrow() > 0)
                .toList();
        cached.forEach(file -> harm(Harm.FLIP_ANY, file, site.disk(), new Random(1)));

        assertThat(cached).isNotEmpty();
        assertThat(site.ledger()).isEqualTo(before);
    }

    @Test
    void damagedSegmentsAreSetAsideAndTheRestIsServed() {
        Site site = intact.on(intact.disk().copy());
        Path column = files().stream()
                .filter(file -> file.toString().matches(".*/2026-01-10/.*-time.arrow"))
                .findFirst()
                .orElseThrow();
        List<Path> objects = files().stream()
                .filter(file -> file.toString().contains("prtn_date=2026-01-01"))
                .toList();
        Stream.concat(Stream.of(column), objects.stream())
                .forEach(file -> harm(Harm.FLIP_ANY, file, site.disk(), new Random(1)));
        byte[] damaged = site.disk().bytes(column);

        try (Database db = site.open()) {
            List<Salvage.Loss> losses = Internals.ofDatabase(db).writer().setAsideDamage();
            assertThat(losses.stream().mapToLong(Salvage.Loss::rows).sum())
                    .isEqualTo(ledger.trades().stream()
                            .filter(number -> number < 200 || number == 1000)
                            .count());
            assertThat(site.disk()
                            .bytes(Path.of(losses.get(losses.size() - 1).keptAt())
                                    .resolve(column.getFileName())))
                    .isEqualTo(damaged);
            assertThat(Ledger.of(db, 0)).isEqualTo(ledger.minus(number -> number < 200 || number == 1000));
        }
        assertThat(site.problems()).isEmpty();
        assertThat(site.disk().leaves(Site.BUCKET)).containsAll(objects);
    }

    /**
     * Reading a mapping past its file's end is a signal from the system, and what was checked before would go unseen.
     */
    @Test
    void aFileThatIsCutOrChangedWhileItIsMappedIsAnErrorUntilItIsPutBack(@TempDir Path folder) throws IOException {
        try (Database db = Database.open(Trades.assembly(folder))) {
            Trades.append(db, Trades.numbered(0, 70_000));
            db.endOfDay();
            Path file = folder.resolve(Trades.files(folder, "-size.arrow").get(0));
            byte[] whole = Files.readAllBytes(file);
            for (byte[] wrong : List.of(Arrays.copyOf(whole, 100), new byte[whole.length])) {
                assertThat(Trades.sizes(db)).hasSize(70_000);
                Files.write(file, wrong);
                assertThatThrownBy(() -> Trades.sizes(db)).hasMessageContaining(file.toString());
                Files.write(file, whole);
            }
            assertThat(Trades.sizes(db)).isEqualTo(Trades.upTo(70_000));
        }
    }

    private static void requireRightOrNamed(Supplier<Database> opening, List<Path> harmed, String what) {
        try (Database db = opening.get()) {
            assertThat(Ledger.of(db, 0)).as(what).isEqualTo(ledger);
        } catch (VarveException e) {
            assertThat(names(e.getMessage(), harmed))
                    .as("%s: %s", what, e.getMessage())
                    .isTrue();
        }
    }

    /** A file that is missing is named by its folder, and so is a store that has another's stamp. */
    private static boolean names(String message, List<Path> files) {
        return files.stream()
                .anyMatch(file -> message.contains(file.toString())
                        || (file.toString().matches(".*(catalog\\.log|varve\\.stamp)")
                                && message.contains(file.getParent().toString())));
    }

    /** Objects that have been replaced, and only await deletion, are no part of it. */
    private static List<Path> files() {
        Set<Path> replaced;
        try (Database db = Database.openReadOnly(intact.spec(), intact.disk().copy())) {
            replaced = Internals.ofDatabase(db)
                    .reading(snapshot -> snapshot.version().garbage().keySet())
                    .stream()
                    .map(place -> Site.BUCKET.resolve(place.path()))
                    .collect(toSet());
        }
        return Stream.of(Site.PRIMARY, Site.BUCKET)
                .flatMap(root -> intact.disk().leaves(root).stream())
                .filter(file -> !UNCHECKED.matcher(file.toString()).matches() && !replaced.contains(file))
                .toList();
    }

    private static String kindOf(Path file) {
        return file.getFileName().toString().replaceFirst(".*\\.", "");
    }

    private static List<Path> harm(Harm harm, Path file, SimulatedDisk disk, Random random) {
        byte[] bytes = disk.bytes(file);
        switch (harm) {
            case FLIP_FIRST, FLIP_ANY, FLIP_LAST -> {
                bytes[
                                harm == Harm.FLIP_FIRST
                                        ? 0
                                        : harm == Harm.FLIP_LAST ? bytes.length - 1 : random.nextInt(bytes.length)] ^=
                        (byte) (1 << random.nextInt(8));
                disk.overwrite(file, bytes);
            }
            case EMPTY -> disk.overwrite(file, new byte[0]);
            case CUT_ANYWHERE -> disk.overwrite(file, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
            case CUT_ONE_BYTE -> disk.overwrite(file, Arrays.copyOf(bytes, bytes.length - 1));
            case CUT_SEAL -> disk.overwrite(file, Arrays.copyOf(bytes, Math.max(0, bytes.length - 24)));
            case DELETE -> disk.lose(file);
            case SWAP -> {
                List<Path> others = files().stream()
                        .filter(other -> !Arrays.equals(disk.bytes(other), bytes))
                        .toList();
                List<Path> alike = others.stream()
                        .filter(other -> kindOf(other).equals(kindOf(file)))
                        .toList();
                Path other = (alike.isEmpty() ? others : alike)
                        .get(random.nextInt((alike.isEmpty() ? others : alike).size()));
                disk.overwrite(file, disk.bytes(other));
                disk.overwrite(other, bytes);
                return List.of(file, other);
            }
        }
        return List.of(file);
    }
}
