package dev.varve.cli;

import dev.varve.VarveException;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import java.util.Collection;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Puts a failure into words for standard error. */
final class Complaint {
    private Complaint() {}

    static String of(Throwable failure) {
        if (failure instanceof VarveException || failure instanceof Fault) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return "out of memory (" + failure.getMessage()
                    + "); raise the heap, as with JAVA_OPTS=-Xmx8g, or lower sortLimitGB or chunkSize";
        }
        return "internal error: " + failure + "; --verbose shows where";
    }

    static String of(ParameterException wrong) {
        CommandSpec command = wrong.getCommandLine().getCommandSpec();
        String what = wrong instanceof UnmatchedArgumentException unmatched
                ? unknown(unmatched.getUnmatched().get(0), command)
                : wrong.getMessage();
        return what + "\nTry '" + command.qualifiedName() + " --help'.";
    }

    private static String unknown(String argument, CommandSpec command) {
        if (command.parent() == null) {
            return argument.startsWith("-")
                    ? "there is no flag " + argument + " here; a command's flags follow its name"
                    : "there is no command '" + argument + "'; "
                            + Spelling.hint(argument, command.subcommands().keySet());
        }
        if (!argument.startsWith("-")) {
            return "'" + argument + "' is one argument too many";
        }
        String flag = argument.split("=", 2)[0];
        Collection<String> flags =
                command.options().stream().map(OptionSpec::longestName).toList();
        return command.name() + " has no flag " + flag + "; " + Spelling.hint(flag, flags);
    }
}
