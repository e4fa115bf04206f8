package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.varve.policy.Compression;
import dev.varve.policy.Compression.Algorithm;
import dev.varve.policy.Retain;
import dev.varve.policy.Schedule;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Store;
import dev.varve.policy.Store.Service;
import dev.varve.policy.Tier;
import dev.varve.spec.AssemblySpec;
import java.time.Duration;
import java.time.LocalTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyReaderTest extends AssemblyFixture {
    /** The tiers start on line 10, one to a line. */
    private static String tiers(String... tiers) {
        return MINIMAL + """
                mounts:
                  rdb: {type: stream, partition: none, baseURI: "gopher://nonsense"}
                  idb: {type: local, partition: ordinal, uri: i}
                  hdb: {type: local, partition: date, baseURI: h}
                elements:
                 sm:
                  tiers:
                """ + "  - {" + String.join("}\n  - {", tiers) + "}\n";
    }

    private Store local(String path) {
        return new Store.Local(folder.resolve(path));
    }

    @Test
    void everyKeyArrives() {
        String yaml = tiers(
                "name: now, mount: rdb, retain: {}",
                "name: today, mount: idb, schedule: {freq: 0D00:05:00, offset: 30 seconds, snap: 02:15:00}",
                "name: recent, mount: hdb, schedule: {freq: 1D00:00:00, snap: 02:15:00}, retain: {time: 3 days}",
                "name: packed, mount: hdb, store: p, compression: {algorithm: zstd, block: 12, level: -7},"
                        + " retain: {sizePct: 70%, size: 2 TB, rows: 1e9}",
                "name: far, mount: hdb, store: 's3://logs/db', inventory: {location: /index.tgz}, retain: {time: 1 year}");

        StoragePolicy policy = spec(yaml).policy();

        assertThat(policy.tiers())
                .extracting(Tier::name, Tier::store, Tier::inventory)
                .containsExactly(
                        tuple("now", new Store.Memory(), null),
                        tuple("today", local("i/data"), null),
                        tuple("recent", local("h/data"), null),
                        tuple("packed", local("p"), null),
                        tuple("far", new Store.Remote(Service.S3, "logs", "db"), "index.tgz"));
        assertThat(policy.schedule())
                .isEqualTo(new Schedule(Duration.ofMinutes(5), Duration.ofSeconds(30), LocalTime.of(2, 15)));
        assertThat(policy.dateTiers().get(1).retain())
                .isEqualTo(new Retain(null, 70, 2_000_000_000_000L, 1_000_000_000));
        assertThat(policy.dateTiers().get(1).compression()).isEqualTo(new Compression(Algorithm.ZSTD, 12, -7));
        assertThat(policy.dateTiers())
                .map(tier -> policy.ageLimit(tier).toDays())
                .containsExactly(3L, 3L, 368L);
        assertThat(warnings(yaml)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                                       | db/idb       | db/hdb
            {day: {type: local, partition: ordinal}}                 | db/day       | db/day/historical
            {old: {type: local, partition: date, baseURI: none}}     | db/old/intraday | db/old
            {idb: {type: local, partition: date, baseURI: h}}        | h/intraday   | h
            """)
    void whatIsLeftOutIsImplied(String mounts, String ordinal, String date) {
        AssemblySpec spec = spec(MINIMAL + "mounts: " + mounts);

        assertThat(spec.policy().tiers())
                .allMatch(Tier::implied)
                .extracting(Tier::store)
                .containsExactly(new Store.Memory(), local(ordinal + "/data"), local(date + "/data"));
        assertThat(spec.policy().tiers()).extracting(Tier::name).doesNotHaveDuplicates();
        assertThat(spec.policy().schedule()).isEqualTo(Schedule.DEFAULT);
        assertThat(spec.journalFolder()).isEqualTo(folder.resolve(ordinal + "/journal"));
        assertThat(spec.catalogFolder()).isEqualTo(folder.resolve(date + "/catalog"));
    }

    @Test
    void theSnapIsTheFirstDateTiersElseTheOrdinalTiers() {
        String ordinal = "name: a, mount: idb, schedule: {snap: 01:00:00}";

        assertThat(spec(tiers(ordinal)).policy().schedule().snap()).isEqualTo(LocalTime.of(1, 0));
        assertThat(spec(tiers(ordinal, "name: b, mount: hdb, schedule: {snap: 02:00:00}"))
                        .policy()
                        .schedule()
                        .snap())
                .isEqualTo(LocalTime.of(2, 0));
    }

    @Test
    void aFolderOnAnObjectMountIsAnObjectStore() {
        StoragePolicy policy = spec(MINIMAL + """
                        mounts: {far: {type: object, partition: date, baseURI: bucket}}
                        sm:
                          tiers:
                            - {name: near, mount: hdb, retain: {time: 1 day}}
                            - {name: far, mount: far, inventory: {enabled: true}}
                        """).policy();

        assertThat(policy.dateTiers().get(1))
                .extracting(Tier::store, Tier::inventory)
                .containsExactly(
                        new Store.Remote(Service.FILE, folder.resolve("bucket").toString(), "data"),
                        "data/inventory/inventory.tgz");
    }

    @ParameterizedTest
    @CsvSource({
        "qipc, 0, 0, 0",
        "gzip, 0, 9, 6",
        "snappy, 0, 0, 0",
        "lz4hc, 1, 12, 9",
        "lz4, 0, 0, 0",
        "zstd, -7, 22, 1"
    })
    void eachAlgorithmHasItsLevels(String algorithm, int min, int max, int usual) {
        String tier = "name: a, mount: hdb, compression: {algorithm: " + algorithm;

        assertThat(spec(tiers(tier + "}")).policy().dateTiers().get(0).compression())
                .extracting(Compression::block, Compression::level)
                .containsExactly(17, usual);
        assertThat(Stream.of(min - 1, min, max, max + 1)
                        .map(level ->
                                errors(tiers(tier + ", level: " + level + "}")).size()))
                .containsExactly(1, 0, 0, 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mount: hdb                                            | [0].name: missing
            name: a                                               | [a].mount: missing
            name: a, mount: hbd                                   | [a].mount: 'hbd' is not a mount
            name: a, mount: rdb, retain: {time: 1 day}            | [a].retain: only date tiers retain
            name: a, mount: idb, retain: {rows: 5}                | [a].retain: only date tiers retain
            name: a, mount: idb, schedule: {freq: 0D00:00:00}     | [a].schedule.freq: '0D00:00:00' is out of range
            name: a, mount: hdb, schedule: {snap: 25:00:00}       | [a].schedule.snap: '25:00:00' is not a time of day
            name: a, mount: hdb, retain: 2 days                   | [a].retain: expected a mapping
            name: a, mount: hdb, retain: {sizePct: 101}           | [a].retain.sizePct: '101' is out of range
            name: a, mount: hdb, compression: {level: 1}          | [a].compression.algorithm: missing
            name: a, mount: hdb, compression: {algorithm: lz4, block: 21} | [a].compression.block: '21' is out of range
            name: a, mount: hdb, store: 's3://logs'               | [a]: the first date tier must be local
            name: a, mount: hdb, store: i/data                    | [a].store: tier 'a' has the same store as tier 'idb'
            name: a, mount: hdb, store: h/catalog                 | [a].store: is in the folder of the catalog
            name: a, mount: hdb, store: i/journal/x               | [a].store: is in the folder of the journal
            """)
    void aMistakeInATierIsOneError(String tier, String message) {
        assertThat(errors(tiers(tier))).singleElement().asString().startsWith("a.yaml:10: elements.sm.tiers" + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name: a, mount: hdb, store: 's3://other'              | [a].name: another tier has this name
            name: c, mount: idb                                   | [c]: is out of order
            name: c, mount: hdb, store: p                         | [c]: a local tier cannot follow an object tier
            name: c, mount: hdb, store: 's3://logs/db/'           | [c].store: tier 'c' has the same store as tier 'b'
            name: c, mount: hdb, store: 's3://logs', inventory: {location: i.tgz} | [c].inventory: would overwrite
            name: c, mount: hdb, store: 's3://logs', inventory: {location: ../i}  | [c].inventory.location: '../i' is not
            """)
    void aMistakeBetweenTiersIsOneError(String third, String message) {
        String yaml = tiers(
                "name: a, mount: hdb",
                "name: b, mount: hdb, store: 's3://logs/db', inventory: {location: i.tgz}",
                third);

        assertThat(errors(yaml)).singleElement().asString().startsWith("a.yaml:12: elements.sm.tiers" + message);
    }

    @Test
    void onlyOneTierHasTheDefaultStoreAndOnlyDateTiersAreSeveral() {
        assertThat(errors(tiers("name: a, mount: hdb", "name: b, mount: hdb")))
                .singleElement()
                .asString()
                .endsWith("only one can have <baseURI>/data");
        assertThat(errors(tiers("name: a, mount: idb", "name: b, mount: idb")))
                .singleElement()
                .asString()
                .contains("only date tiers can be several");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name: a, mount: hdb, store: h                         | store: is not outside the mount's baseURI
            name: a, mount: idb, store: elsewhere                 | store: has no effect
            name: a, mount: idb, compression: {algorithm: lz4}    | compression: has no effect
            name: a, mount: hdb, inventory: {enabled: true}       | inventory: has no effect
            name: a, mount: hdb, schedule: {freq: 1 hour}         | schedule.freq: has no effect
            name: a, mount: hdb, schedule: {offset: 1 hour}       | schedule.offset: has no effect
            name: a, mount: rdb, schedule: {snap: 01:00:00}       | schedule.snap: has no effect
            name: a, mount: hdb, retian: {time: 1 day}            | retian: unknown key, ignored; did you mean 'retain'?
            """)
    void whatIsMisplacedIsAWarningAndHasNoEffect(String tier, String message) {
        StoragePolicy policy = spec(tiers(tier)).policy();

        assertThat(warnings(tiers(tier)))
                .singleElement()
                .asString()
                .startsWith("a.yaml:10: elements.sm.tiers[a]." + message);
        assertThat(policy.schedule()).isEqualTo(Schedule.DEFAULT);
        assertThat(policy.ordinal().store()).isEqualTo(local("i/data"));
        assertThat(policy.tiers())
                .allMatch(each -> each.inventory() == null && each.compression().equals(Compression.NONE));
    }

    @Test
    void placesThatWouldStayEmptyAreWarnedOf() {
        assertThat(warnings(tiers("name: a, mount: hdb", "name: b, mount: hdb, store: p")))
                .singleElement()
                .asString()
                .contains("tiers[a]: has no retain");
        assertThat(warnings(MINIMAL + "mounts: {far: {type: object, partition: date, baseURI: 's3://logs'}}"))
                .singleElement()
                .asString()
                .contains("mounts.far: no tier is on this mount");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            partition: date                                    | type: missing
            type: disk, partition: date                        | type: 'disk' is not a type of mount
            type: stream, partition: date                      | partition: a stream mount is not partitioned
            type: local                                        | partition: missing
            type: local, partition: none                       | partition: only a stream mount has no partitions
            type: local, partition: date, baseURI: 's3://logs' | baseURI: 's3://logs' must be a local folder
            type: local, partition: date, baseURI: a, uri: b   | uri: means the same as 'baseURI'
            type: object, partition: date                      | baseURI: missing
            """)
    void aMistakeInAMountIsOneErrorThoughATierUsesIt(String mount, String message) {
        assertThat(errors(MINIMAL + "mounts: {m: {" + mount + "}}\nsm: {tiers: [{name: a, mount: m}]}"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: mounts.m." + message);
    }

    @Test
    void aTierIsNotImpliedBetweenTwoMounts() {
        assertThat(errors(MINIMAL + "mounts: {a: {type: local, partition: date}, b: {type: local, partition: date}}"))
                .singleElement()
                .asString()
                .contains("several mounts have partition date");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "s3://me:hunter2@logs/db",
                "s3://me:hun/hunter2@logs/db",
                "ms://logs/db?sig=hunter2",
                "https://me:hunter2@example.org/db",
                "s3//me:hunter2@logs"
            })
    void credentialsInAStoreAreRefusedAndNotShown(String store) {
        assertThat(errors(tiers("name: a, mount: hdb", "name: b, mount: hdb, store: '" + store + "'")))
                .singleElement()
                .asString()
                .contains("***")
                .doesNotContain("hunter2");
    }
}
