package dev.varve.cli;

import dev.varve.cli.relay.RelayClient;
import dev.varve.cli.terminal.Logging;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.Node;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.IntSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs one command line. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        runAndExit(Clock.systemUTC(), arguments);
    }

    /** With the clock that a daemon is to follow. */
    public static void runAndExit(Clock clock, String... arguments) {
        Logging.claim();
        RootCommand root = new RootCommand();
        root.clock = clock;
        Termination.exit(run(root, Terminal.ofProcess(), arguments));
    }

    /** Returns the exit code. No failure escapes. */
    static int run(Terminal terminal, String... arguments) {
        return run(new RootCommand(), terminal, arguments);
    }

    private static int run(RootCommand root, Terminal terminal, String... arguments) {
        return guarded(terminal, root, () -> {
            try {
                return dispatch(parser(root, arguments), root, terminal, arguments)
                        .code();
            } catch (AssemblyFlags.HeldByAnother held) {
                return RelayClient.run(held.assembly, terminal, List.of(arguments))
                        .orElseThrow(() -> held);
            }
        });
    }

    /** Runs a command that another process was given in {@code folder}, on a daemon's database. */
    static int runRelayed(Terminal terminal, Path folder, Node host, String... arguments) {
        RootCommand root = new RootCommand();
        return guarded(terminal, root, () -> {
            CommandSpec command = parser(root, arguments)
                    .registerConverter(Path.class, name -> callersPath(folder, name))
                    .parseArgs(arguments)
                    .subcommand()
                    .commandSpec();
            lend(host, command);
            return ((Subcommand) command.userObject()).run(terminal).code();
        });
    }

    private static void lend(Node host, CommandSpec command) {
        if (command.userObject() instanceof AssemblyFlags flags) {
            flags.host = host;
        }
        command.mixins().values().forEach(mixin -> lend(host, mixin));
    }

    private static Path callersPath(Path folder, String name) {
        if (name.matches("/(dev/(fd/|std)|proc/self/).*")) {
            throw new CommandLine.TypeConversionException(name
                    + " is out of reach of the daemon that holds the database; use a file, or - for standard input");
        }
        return name.equals("-") ? Path.of(name) : folder.resolve(name);
    }

    private static int guarded(Terminal terminal, RootCommand root, IntSupplier command) {
        try {
            return command.getAsInt();
        } catch (ParameterException wrong) {
            terminal.error(Complaint.of(wrong));
            return Exit.WRONG_CALL.code();
        } catch (RuntimeException | VirtualMachineError | LinkageError failure) {
            terminal.error(Complaint.of(failure));
            if (root.verbose) {
                terminal.trace(failure);
            }
            return Exit.after(failure).code();
        }
    }

    private static Exit dispatch(CommandLine parser, RootCommand root, Terminal terminal, String... arguments) {
        StringWriter help = new StringWriter();
        ParseResult parsed = parser.setOut(new PrintWriter(help)).parseArgs(arguments);
        if (CommandLine.printHelpIfRequested(parsed)) {
            terminal.print(help.toString());
            return Exit.SUCCESS;
        }
        if (!parsed.hasSubcommand()) {
            terminal.error("name a command\n\n" + parser.getUsageMessage().stripTrailing());
            return Exit.WRONG_CALL;
        }
        Logging.sendTo(terminal, root.verbose ? Logging.Detail.VERBOSE : Logging.Detail.WARNINGS);
        List<CommandLine> path = parsed.asCommandLineList();
        return path.get(path.size() - 1).<Subcommand>getCommand().run(terminal);
    }

    /** A value is taken as it stands, even if it is {@code -amount}, {@code status} or {@code @home}. */
    private static CommandLine parser(RootCommand root, String... arguments) {
        CommandLine parser = new CommandLine(root);
        RootCommand.commandsFor(arguments).forEach(parser::addSubcommand);
        parser.getSubcommands().values().forEach(Main::layOutHelp);
        return Converters.addTo(parser)
                .setAllowOptionsAsOptionParameters(true)
                .setAllowSubcommandsAsOptionParameters(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(24)
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF));
    }

    private static void layOutHelp(CommandLine command) {
        command.getCommandSpec()
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .descriptionHeading("%n")
                .parameterListHeading("%n")
                .optionListHeading("%n");
        command.getSubcommands().values().forEach(Main::layOutHelp);
    }
}
