package dev.varve.testkit;

import dev.varve.cli.Main;
import dev.varve.work.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneOffset;

/**
 * What a test's daemon process runs. It ends with the test's own process, which holds the other end of its standard
 * input.
 */
final class DaemonMain {
    /** The property that names the file of a {@link SharedTime}, if the clock is not the system's. */
    static final String CLOCK = "varve.testkit.clock";

    private DaemonMain() {}

    public static void main(String[] arguments) throws IOException {
        Workers.daemons("varve-testkit").newThread(DaemonMain::haltWhenOrphaned).start();
        String file = System.getProperty(CLOCK);
        Main.runAndExit(
                file == null ? Clock.systemUTC() : SharedTime.in(Path.of(file)).withZone(ZoneOffset.UTC), arguments);
    }

    private static void haltWhenOrphaned() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
