package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.VarveException;
import dev.varve.assembly.AssemblyReader;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.Node;
import dev.varve.engine.Internals;
import dev.varve.fault.Fault;
import dev.varve.objects.remote.Refusal.Kind;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.ObjectAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Says which database a command is for. */
final class AssemblyFlags {
    static final String FILE = "The assembly. By default KXI_ASSEMBLY_FILE, or else ./assembly.yaml.";

    /** Puts these flags after a command's own in its help. */
    private static final int LATE = 90;

    @Option(
            names = {"-a", "--assembly"},
            paramLabel = "FILE",
            order = LATE,
            description = FILE)
    @Nullable
    Path file;

    @Option(
            names = "--root",
            paramLabel = "DIR",
            order = LATE,
            description = "Put every location under DIR, to try a production assembly safely.")
    @Nullable
    Path root;

    /** The daemon in which the command is running for another process, if it is. */
    @Nullable
    Node host;

    /** A database for the length of a command. */
    record Opened(Database database, AssemblySpec assembly, Runnable release) implements AutoCloseable {
        @Override
        public void close() {
            release.run();
        }
    }

    /** The writer's lock is taken, perhaps by a daemon that would run the command. */
    static final class HeldByAnother extends Fault {
        private static final long serialVersionUID = 1;

        final transient AssemblySpec assembly;

        HeldByAnother(AssemblySpec assembly, VarveException locked) {
            super(Kind.LOCKED, String.valueOf(locked.getMessage()), locked);
            this.assembly = assembly;
        }
    }

    Assembly read(Terminal terminal) {
        return root == null ? Assembly.read(file(terminal)) : Assembly.read(file(terminal), root);
    }

    Assembly readAndWarn(Terminal terminal) {
        Assembly assembly = read(terminal);
        assembly.warnings().forEach(terminal::warn);
        return assembly;
    }

    /** As the writer, with progress bars. Throws {@link HeldByAnother} if there is one already. */
    Opened open(Terminal terminal) {
        if (host != null) {
            return new Opened(host.database(), host.assembly(), () -> {});
        }
        Assembly assembly = readAndWarn(terminal);
        try {
            Database database = Database.open(assembly, Clock.systemUTC(), ProgressBars.on(terminal));
            return new Opened(database, Internals.ofAssembly(assembly), database::close);
        } catch (VarveException e) {
            throw e.reason() == VarveException.Reason.LOCKED ? new HeldByAnother(Internals.ofAssembly(assembly), e) : e;
        }
    }

    /** Beside any writer. */
    Opened look(Terminal terminal) {
        Assembly assembly = readAndWarn(terminal);
        Database database = Database.openReadOnly(assembly);
        return new Opened(database, Internals.ofAssembly(assembly), database::close);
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
