package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs commands in this process, with {@code KXI_ASSEMBLY_FILE} naming a small database in a folder. */
final class Shell {
    static final String ASSEMBLY = """
            name: depot
            tables:
              parcel:
                prtnCol: time
                sortColsDisk: [van, time]
                columns:
                  - {name: time, type: timestamp}
                  - {name: van, type: symbol, attrDisk: parted, foreign: fleet.van}
                  - {name: kilos, type: float}
                  - {name: amount, type: long}
              fleet:
                type: splayed
                primaryKeys: [van]
                columns:
                  - {name: van, type: symbol}
                  - {name: home town, type: string}
              receipt:
                prtnCol: time
                updTsCol: arrived
                columns:
                  - {name: time, type: timestamp}
                  - {name: number, type: long, attrDisk: unique}
                  - {name: note, type: string}
                  - {name: arrived, type: timestamp}
            elements:
              sm: {chunkSize: 2}
            """;

    static final String PARCELS = """
            time,van,kilos,amount
            2026-03-02T09:00:00,red,1.5,1
            2026-03-02T09:20:00,blue,2.5,2
            2026-03-02T11:00:00,red,,3
            2026-03-03T09:10:00,grün,4.0,4
            2026-03-03T23:30:00,red,6.0,5
            """;

    record Outcome(int code, String out, String err) {
        /** Standard output, of a command that must have succeeded without a word on standard error. */
        String output() {
            assertThat(this).isEqualTo(new Outcome(0, out, ""));
            return out;
        }

        /** Standard error, of a command that must have ended with this code, no result and no stack trace. */
        String complaint(int expectedCode) {
            assertThat(this).isEqualTo(new Outcome(expectedCode, "", err));
            assertThat(err).startsWith("varve: ").doesNotContain("\tat ", "Exception");
            return err;
        }
    }

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();

    Shell(Path folder) {
        this.folder = folder;
        export("KXI_ASSEMBLY_FILE", file("assembly.yaml", ASSEMBLY));
    }

    void export(String variable, String value) {
        environment.put(variable, value);
    }

    /** Writes a file, and returns its path. */
    String file(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Outcome run(String... arguments) {
        return pipe("", arguments);
    }

    Outcome pipe(String input, String... arguments) {
        return pipe(input.getBytes(UTF_8), arguments);
    }

    Outcome pipe(byte[] input, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Outcome outcome = redirect(input, out, arguments);
        return new Outcome(outcome.code(), out.toString(UTF_8), outcome.err());
    }

    Outcome redirect(byte[] input, OutputStream out, String... arguments) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal =
                new Terminal(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8), environment);
        return new Outcome(Main.run(terminal, arguments), "", err.toString(UTF_8));
    }

    /** The lines of a query's result as CSV, header included. */
    List<String> query(String... arguments) {
        return run(Stream.concat(Stream.of("query", "--format", "csv"), Stream.of(arguments))
                        .toArray(String[]::new))
                .output()
                .lines()
                .toList();
    }

    /** A column's values, in the order of their times. */
    List<String> column(String table, String column) {
        return query(table, "--select", column, "--sort", "time").stream()
                .skip(1)
                .toList();
    }

    /** A command line with some flags at its end. */
    static String[] with(String[] flags, String... arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of(flags)).toArray(String[]::new);
    }
}
