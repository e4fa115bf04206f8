package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Verification;
import dev.varve.cli.terminal.Amounts;
import dev.varve.cli.terminal.Terminal;
import dev.varve.engine.Internals;
import dev.varve.engine.Salvage;
import dev.varve.fault.Spelling;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "verify",
        header = "Check every stored byte against its checksum.",
        description =
                "It names each damaged or missing file or object, and then exits with 1. It works beside a writer.")
final class VerifyCommand implements Subcommand {
    @Option(
            names = "--set-aside",
            description = "Take each damaged segment out of the database, with its rows, and keep its files.")
    boolean setAside;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        if (setAside) {
            return setAside(terminal);
        }
        Verification found = Database.verify(assembly.readAndWarn(terminal));
        if (found.isIntact()) {
            terminal.println("intact: the catalog, the journal and " + Spelling.counted(found.segments(), "segment")
                    + " (" + Amounts.size(found.bytes()) + ")");
            return Exit.SUCCESS;
        }
        found.problems().forEach(terminal::println);
        terminal.error("found " + Spelling.counted(found.problems().size(), "problem")
                + "; put good copies in place, or take damaged segments out with --set-aside");
        return Exit.FAILURE;
    }

    private Exit setAside(Terminal terminal) {
        try (AssemblyFlags.Opened opened = assembly.open(terminal)) {
            List<Salvage.Loss> losses =
                    Internals.ofDatabase(opened.database()).writer().setAsideDamage();
            losses.forEach(loss -> terminal.println("set aside " + Spelling.counted(loss.rows(), "row") + " of "
                    + loss.table() + loss.date().map(date -> " on " + date).orElse("") + ", kept at " + loss.keptAt()
                    + ": " + loss.cause()));
            if (losses.isEmpty()) {
                terminal.println("no segment is damaged");
            }
            return Exit.SUCCESS;
        }
    }
}
