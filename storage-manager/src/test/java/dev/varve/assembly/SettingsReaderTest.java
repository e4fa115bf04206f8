package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.spec.AssemblySpec;
import dev.varve.spec.EngineSettings;
import dev.varve.spec.JournalSync;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsReaderTest extends AssemblyFixture {
    private static final Duration TEN_MINUTES = Duration.ofMinutes(10);

    @Test
    void defaults() {
        assertThat(spec(MINIMAL).settings())
                .isEqualTo(new EngineSettings(
                        false,
                        false,
                        500_000,
                        10_000_000_000L,
                        1L << 30,
                        JournalSync.FSYNC,
                        null,
                        TEN_MINUTES,
                        Duration.ofDays(7),
                        Duration.ofMillis(250),
                        0,
                        0,
                        0));
    }

    @Test
    void everyKeyArrivesAndIdleOnesAreListed() {
        CheckedAssembly assembly = read(MINIMAL + """
                sm:
                  enforceSchema: True
                  initialImport: true
                  chunkSize: 1000
                  sortLimitGB: 0.25
                  streamBudget: 64 KiB
                  journal: {sync: none}
                  reloadTimeout: 0D00:00:30
                  expiryGrace: 0 days
                  waitTm: 40
                  eodPeachLevel: [part, table]
                  pctMemThreshold: 0.5
                  env: [{name: TOKEN, value: hunter2}]
                """);

        assertThat(assembly.spec().settings())
                .isEqualTo(new EngineSettings(
                        true,
                        true,
                        1000,
                        250_000_000,
                        65_536,
                        JournalSync.NONE,
                        null,
                        Duration.ofSeconds(30),
                        Duration.ZERO,
                        Duration.ofMillis(40),
                        0,
                        0,
                        0));
        assertThat(assembly.idleKeys()).containsExactly("sm.eodPeachLevel", "sm.pctMemThreshold");
        assertThat(assembly.explain()).doesNotContain("hunter2");
    }

    @Test
    void theReloadTimeoutFollowsFreq() {
        assertThat(spec(MINIMAL + "sm: {tiers: [{name: a, mount: idb, schedule: {freq: 1 hour}}]}")
                        .settings()
                        .reloadTimeout())
                .isEqualTo(Duration.ofHours(1));
    }

    @Test
    void theEnvironmentWinsAndObeysTheRoot() {
        environment.putAll(Map.of(
                "KXI_SM_EOD_SORT_LIMIT", "2",
                "KXI_SM_EOI_THREADS", "3",
                "KXI_SM_EOD_THREADS", "4",
                "KXI_SM_DBM_THREADS", "5",
                "KXI_RT_SM_LOG_PATH", "/logs/plant"));
        Path file = write("a.yaml", MINIMAL + "sm: {sortLimitGB: 1}");

        AssemblySpec spec =
                AssemblyReader.read(file, folder.resolve("trial"), environment).spec();

        assertThat(spec.settings())
                .extracting("sortLimitBytes", "eoiThreads", "eodThreads", "migrationThreads")
                .containsExactly(2_000_000_000L, 3, 4, 5);
        assertThat(spec.journalFolder()).isEqualTo(folder.resolve("trial/logs/plant"));
    }

    @Test
    void aWrongVariableIsNamedAndNotShown() {
        environment.putAll(Map.of("KXI_SM_EOI_THREADS", "-17", "KXI_RT_SM_LOG_PATH", "db"));

        assertThat(errors(MINIMAL))
                .containsExactlyInAnyOrder(
                        "'${KXI_SM_EOI_THREADS}' is out of range; write a whole number from 0 to 4096",
                        "'${KXI_RT_SM_LOG_PATH}' holds other parts of the database;"
                                + " give the journal a folder of its own");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            chunkSize: 0              | chunkSize: '0' is out of range
            chunkSize: 1.5            | chunkSize: '1.5' is out of range
            sortLimitGB: 0            | sortLimitGB: '0' is too small
            sortLimitGB: "1,5"        | sortLimitGB: '1,5' is not a number
            streamBudget: 65535       | streamBudget: '65535' is too small; give at least 64 KiB
            journal: {sync: always}   | journal.sync: 'always' is not a way to sync; the choices are fsync, os, none
            eodPeachLevel: row        | eodPeachLevel: 'row' is not a level of parallelism
            pctMemThreshold: 80       | pctMemThreshold: '80' is out of range
            disableREST: never        | disableREST: 'never' is not a switch
            """)
    void aWrongSettingIsOneError(String setting, String message) {
        assertThat(errors(MINIMAL + "sm: {" + setting + "}"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: sm." + message);
    }
}
