package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The list of commands, and the flags that they all have. */
@Command(
        name = "varve",
        customSynopsis = "varve COMMAND [OPTIONS]",
        description = "A columnar time-series storage engine. Start with 'varve demo'.%n",
        commandListHeading = "%nCommands:%n",
        footer = "%nThe exit code is 0, 1 for a failure, or 2 for a wrong call, query or assembly.",
        versionProvider = RootCommand.Version.class)
final class RootCommand {
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            DemoCommand.class,
            InitCommand.class,
            CheckCommand.class,
            RunCommand.class,
            GatewayCommand.class,
            K8sCommand.class,
            AppendCommand.class,
            LoadCommand.class,
            ImportCommand.class,
            DeleteCommand.class,
            EoiCommand.class,
            EodCommand.class,
            MigrateCommand.class,
            QueryCommand.class,
            StatusCommand.class,
            VerifyCommand.class,
            SnapshotCommand.class,
            RestoreCommand.class,
            JournalCommand.class,
            PromoteCommand.class,
            RebuildCommand.class,
            CompletionCommand.class);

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

    Clock clock = Clock.systemUTC();

    /** Only the command that the arguments start with, if they do, since picocli is slow to inspect them all. */
    static List<Class<? extends Subcommand>> commandsFor(String... arguments) {
        List<Class<? extends Subcommand>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        return named.isEmpty() ? COMMANDS : named;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            try (InputStream in = requireNonNull(RootCommand.class.getResourceAsStream("version.txt"))) {
                return new String[] {"varve " + new String(in.readAllBytes(), UTF_8).strip()};
            }
        }
    }
}
