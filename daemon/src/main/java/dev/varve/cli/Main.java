package dev.varve.cli;

import dev.varve.cli.terminal.Logging;
import dev.varve.cli.terminal.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs one command line. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(Terminal.ofProcess(), arguments));
    }

    /** Returns the exit code. No failure escapes. */
    static int run(Terminal terminal, String... arguments) {
        RootCommand root = new RootCommand();
        try {
            return dispatch(parser(root, arguments), root, terminal, arguments).code();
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
        return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(terminal);
    }

    /** A value is taken as it stands, even if it is {@code -amount}, {@code status} or {@code @home}. */
    private static CommandLine parser(RootCommand root, String... arguments) {
        CommandLine parser = new CommandLine(root);
        RootCommand.commandsFor(arguments).forEach(parser::addSubcommand);
        return Converters.addTo(parser)
                .setAllowOptionsAsOptionParameters(true)
                .setAllowSubcommandsAsOptionParameters(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(24)
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF));
    }
}
