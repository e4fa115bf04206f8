package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.assembly.AssemblyReader;
import dev.varve.assembly.AssemblySpec;
import dev.varve.assembly.ObjectAccess;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Says which database a command is for. It also gives the command's help its layout. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        descriptionHeading = "%n",
        parameterListHeading = "%n",
        optionListHeading = "%n")
final class AssemblyFlags {
    /** Puts these flags after a command's own in its help. */
    private static final int LATE = 90;

    @Option(
            names = {"-a", "--assembly"},
            paramLabel = "FILE",
            order = LATE,
            description = "The assembly. By default KXI_ASSEMBLY_FILE, or else ./assembly.yaml.")
    @Nullable
    Path file;

    @Option(
            names = "--root",
            paramLabel = "DIR",
            order = LATE,
            description = "Put every location under DIR, to try a production assembly safely.")
    @Nullable
    Path root;

    Assembly read(Terminal terminal) {
        return root == null ? Assembly.read(file(terminal)) : Assembly.read(file(terminal), root);
    }

    Assembly readAndWarn(Terminal terminal) {
        Assembly assembly = read(terminal);
        assembly.warnings().forEach(terminal::warn);
        return assembly;
    }

    /** As the writer, with progress bars. */
    Database open(Terminal terminal) {
        return Database.open(readAndWarn(terminal), Clock.systemUTC(), ProgressBars.on(terminal));
    }

    /** The settings that the public API does not show. */
    AssemblySpec spec(Terminal terminal) {
        read(terminal);
        return AssemblyReader.read(file(terminal), root, System.getenv()).spec();
    }

    /** Where there is no assembly at all, a reader can do with an inventory. */
    Database openReadOnly(Terminal terminal) {
        String inventory = terminal.environment().getOrDefault(ObjectAccess.INVENTORY_VARIABLE, "");
        boolean alone = !inventory.isEmpty()
                && root == null
                && file(terminal).equals(AssemblyReader.defaultFile(Map.of()))
                && file == null
                && Files.notExists(file(terminal));
        return alone
                ? Database.openInventory(inventory, terminal.environment())
                : Database.openReadOnly(readAndWarn(terminal));
    }

    private Path file(Terminal terminal) {
        return file != null ? file : AssemblyReader.defaultFile(terminal.environment());
    }
}
