package dev.varve.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.cli.demo.LiveFeed;
import dev.varve.cli.demo.Scratch;
import dev.varve.cli.demo.Tour;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.Node;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        header = "Take generated trades through every tier, and query them.",
        description = "It needs no files, and works in a scratch folder that it then removes.")
final class DemoCommand implements Subcommand {
    @Option(
            names = "--keep",
            paramLabel = "DIR",
            description =
                    "Work in DIR, which must be new or empty, and leave the database and its assembly.yaml there.")
    @Nullable
    Path keep;

    @Option(
            names = "--serve",
            description = "Run it as a daemon with trades coming in, to see its console, until Ctrl-C.")
    boolean serve;

    @Mixin
    ServeFlags serving = new ServeFlags();

    @Override
    public Exit run(Terminal terminal) {
        if (serve && keep == null) {
            try (Scratch scratch = new Scratch()) {
                serve(scratch.folder(), terminal);
            }
        } else if (serve) {
            Runnable unwatch = Termination.watch();
            try {
                serve(Tour.requireEmpty(requireNonNull(keep)), terminal);
            } finally {
                unwatch.run();
            }
        } else if (keep == null) {
            Tour.inScratch(terminal);
        } else {
            Tour.keptIn(keep, terminal);
        }
        return Exit.SUCCESS;
    }

    private void serve(Path folder, Terminal terminal) {
        Map<String, String> environment = terminal.environment();
        Node.Setting setting =
                Node.Setting.ofWriter(Assembly.read(LiveFeed.assemblyIn(folder)), environment, Clock.systemUTC());
        Hosting.serve(setting, serving.address(environment), terminal, daemon -> {
            LiveFeed feed = new LiveFeed();
            Database database = daemon.services().node().database();
            feed.fillHistory(database);
            feed.trade(database, rows -> daemon.services().meters().stored("trade", rows));
        });
    }
}
