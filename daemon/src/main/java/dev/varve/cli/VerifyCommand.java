package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Verification;
import dev.varve.cli.terminal.Amounts;
import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "verify",
        header = "Check every stored byte against its checksum.",
        description =
                "It names each damaged or missing file or object, and then exits with 1. It works beside a writer.")
final class VerifyCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        Verification found = Database.verify(assembly.readAndWarn(terminal));
        if (found.isIntact()) {
            terminal.println("intact: the catalog, the journal and " + Amounts.counted(found.segments(), "segment")
                    + " (" + Amounts.size(found.bytes()) + ")");
            return Exit.SUCCESS;
        }
        found.problems().forEach(terminal::println);
        terminal.error("found " + Amounts.counted(found.problems().size(), "problem"));
        return Exit.FAILURE;
    }
}
