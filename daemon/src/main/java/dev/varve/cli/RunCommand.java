package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Node;
import dev.varve.engine.Internals;
import dev.varve.fault.Fault;
import dev.varve.spec.DapInstance;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "run",
        header = "Run the daemon.",
        description =
                "It consumes the bus, keeps the schedule and answers queries, until SIGTERM or Ctrl-C. Its console is at its URL.")
final class RunCommand implements Subcommand {
    @ParentCommand
    RootCommand root = new RootCommand();

    @Mixin
    ServeFlags serving = new ServeFlags();

    @Option(
            names = "--read-only",
            description = "Serve the mounts of the assembly's dap instances, or all if it has none, beside the writer.")
    boolean readOnly;

    @Option(
            names = "--instance",
            paramLabel = "NAME",
            description = "With --read-only, the one dap instance to be. By default KXI_NAME, if that is one.")
    @Nullable
    String instance;

    @Option(
            names = "--follow",
            paramLabel = "URL",
            description =
                    "Be a replica of the daemon at URL: copy its changes, and serve reads. VARVE_FOLLOW_TOKEN is the token for it.")
    @Nullable
    URI primary;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        if (instance != null && !readOnly) {
            throw Fault.request("--instance goes with --read-only");
        }
        if (primary != null && readOnly) {
            throw Fault.request("a replica is read-only already; leave out --read-only");
        }
        Assembly read = assembly.read(terminal);
        Map<String, String> environment = terminal.environment();
        Node.Setting setting = new Node.Setting(
                read,
                readOnly ? instance(read, environment) : null,
                primary,
                environment,
                Bounds.of(environment),
                root.clock);
        Runnable unwatch = Termination.watch();
        try {
            Hosting.serve(setting, serving.address(environment), terminal, daemon -> Termination.await());
        } finally {
            unwatch.run();
        }
        return Exit.SUCCESS;
    }

    private String instance(Assembly read, Map<String, String> environment) {
        return instance != null
                ? instance
                : Internals.ofAssembly(read).dapInstances().stream()
                        .map(DapInstance::name)
                        .filter(name -> name.equals(environment.get("KXI_NAME")))
                        .findFirst()
                        .orElse("");
    }
}
