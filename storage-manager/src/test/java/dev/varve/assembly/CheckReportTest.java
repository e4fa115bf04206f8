package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CheckReportTest extends AssemblyFixture {
    static final String PLANT = """
            name: plant
            description: Boiler readings, Zürich
            labels: {site: north}
            tables:
              reading:
                type: partitioned   # time series
                prtnCol: time
                sortColsDisk: [sensor, time]
                blockSize: 10000
                columns:
                  - {name: time, type: timestamp}
                  - {name: sensor, type: symbol, attrDisk: parted, foreign: sensor.id}
                  - name: température
                    type: float
              sensor:
                type: splayed
                primaryKeys: id
                columns:
                  - {name: id, type: symbol, attrMem: unique}
            bus:
              feed: {protocol: kafka, topic: readings, nodes: ["broker:9092"]}
            mounts:
              rdb: {type: stream, partition: none}
              idb: {type: local, partition: ordinal, baseURI: "file:///srv/idb"}
              hdb: {type: local, partition: date, baseURI: /srv/hdb}
            elements:
              sm:
                source: feed
                enforceSchema: true
                sortLimitGB: 1.5
                disableDiscovery: true
                tiers:
                  - {name: rdb, mount: rdb}
                  - {name: idb, mount: idb, schedule: {freq: 0D00:05:00}}
                  - name: recent
                    mount: hdb
                    schedule:
                      snap: 02:15:00
                    retain:
                      time: 3 days
                  - name: packed
                    mount: hdb
                    store: /srv/packed
                    compression: {algorithm: gzip, level: 4}
                    retain: {time: 4 weeks, sizePct: 70}
                  - name: archive
                    mount: hdb
                    store: s3://plant-archive/db
                    inventory: {enabled: true}
                    retain: {time: 2 Years}
            """;

    @Test
    void aWholeAssemblyInPlainWords() {
        assertThat(read(PLANT).explain()).startsWith("""
                Assembly 'plant' is valid.
                  label site: north

                Tables
                  reading: partitioned by the date of time; sorted by sensor, time; flushed at 10000 rows
                    time         timestamp
                    sensor       symbol      run index; refers to sensor.id
                    température  float
                  sensor: not partitioned; in order of arrival; the newest row wins for each id
                    id  symbol      Bloom filter; unique

                Tiers
                  rdb: memory
                    Rows are written down every 5 minutes, or on reaching 1 GiB.
                  idb: /srv/idb/data
                    Rows move to their dates every day at 02:15:00 UTC.
                  recent: /srv/hdb/data
                    Dates move to packed at 3 days old.
                  packed: /srv/packed
                    Compressed with gzip at level 4, in blocks of 128 KiB.
                    Dates move to archive at 31 days old, or when the tier passes 70% of its file system.
                  archive: s3://plant-archive/db
                    An object store of Parquet files, with an inventory at db/inventory/inventory.tgz.
                    Dates expire at 761 days old, and are DELETED 7 days later.

                Engine
                  bus: Kafka topic readings at broker:9092
                  journal: /srv/idb/journal; an acknowledged batch survives a power loss
                  catalog: /srv/hdb/catalog
                  types: exact only
                  sort memory: 1500 MB

                Notices
                  These KX keys have no effect here: sm.disableDiscovery.
                """);
    }

    @Test
    void whatIsImpliedOrDoubtfulIsSaid() {
        assertThat(read(MINIMAL + "lables: {}").explain())
                .startsWith("Assembly 'plant' is valid, with 1 warning.\n")
                .contains("  hdb (implied): " + folder.resolve("db/hdb/data") + "\n    Dates are kept for ever.\n")
                .contains("No local date mount is given, so one is implied at " + folder.resolve("db/hdb") + ".")
                .endsWith(":3: lables: unknown key, ignored; did you mean 'labels'?\n");
    }

    @Test
    void aDamagedFileIsExplainedOrRefusedAndNeverCrashes() {
        List<String> debris = List.of(
                "",
                "~",
                "[]",
                "{}",
                "[a, [b]]",
                "{a: {b: c}}",
                "-1",
                "1e99",
                "''",
                "*a",
                "!x y",
                "? ",
                "${X}",
                "\"\\0\"",
                "\"\\U99999999\"",
                "file://",
                "s3://",
                "hdb",
                "idb",
                "object",
                "date",
                "none",
                "\n",
                "\n%YAML 9.9\n---");
        List<int[]> words = Pattern.compile("[\\w/.]+")
                .matcher(PLANT)
                .results()
                .map(word -> new int[] {word.start(), word.end()})
                .toList();
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            int[] word = words.get(random.nextInt(words.size()));
            String yaml =
                    PLANT.substring(0, word[0]) + debris.get(random.nextInt(debris.size())) + PLANT.substring(word[1]);
            try {
                assertThat(read(yaml).explain()).as(yaml).contains("is valid");
            } catch (InvalidAssembly refused) {
                assertThat(refused.problems()).as(yaml).isNotEmpty().allMatch(error -> error.contains("a.yaml"));
            }
        }
    }
}
