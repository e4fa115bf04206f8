package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The list of commands, and the flags that they all have. */
@Command(
        name = "varve",
        customSynopsis = "varve COMMAND [flags]",
        description = "A columnar time-series storage engine. Start with 'varve demo'.%n",
        commandListHeading = "%nCommands:%n",
        footer = "%nThe exit code is 0, 1 for a failure, or 2 for a wrong call, query or assembly.",
        versionProvider = RootCommand.Version.class,
        subcommands = {
            DemoCommand.class,
            CheckCommand.class,
            AppendCommand.class,
            LoadCommand.class,
            EoiCommand.class,
            EodCommand.class,
            QueryCommand.class,
            StatusCommand.class,
            VerifyCommand.class
        })
final class RootCommand {
    /** Puts these flags after a command's own in its help. */
    private static final int LAST = 100;

    @Option(
            names = "--verbose",
            scope = ScopeType.INHERIT,
            order = LAST,
            description = "Log in detail, and show the stack trace of a failure.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = LAST,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            try (InputStream in = requireNonNull(RootCommand.class.getResourceAsStream("version.txt"))) {
                return new String[] {"varve " + new String(in.readAllBytes(), UTF_8).strip()};
            }
        }
    }
}
