package dev.varve.cli;

import static java.util.stream.Collectors.joining;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.archive.JournalFile;
import dev.varve.archive.Moment;
import dev.varve.archive.Playback;
import dev.varve.archive.Trail;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.CatalogFollower;
import dev.varve.cli.journal.ChangeLines;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.Members;
import dev.varve.engine.Internals;
import dev.varve.engine.Offline;
import dev.varve.engine.Replay;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.spec.AssemblySpec;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "journal",
        header = "List or replay the journal's changes.",
        description =
                "It reads the journal's folder and its archive, and works beside a writer or with no database at all.",
        subcommands = {JournalCommand.History.class, JournalCommand.Replaying.class})
final class JournalCommand implements Subcommand {
    @Override
    public Exit run(Terminal terminal) {
        throw Fault.request("say 'journal history' or 'journal replay'");
    }

    private static void withTrail(Assembly assembly, Consumer<Trail> use) {
        AssemblySpec spec = Internals.ofAssembly(assembly);
        Offline.run(spec, (disk, clients) -> {
            try (CatalogFollower catalog = new CatalogFollower(
                    disk, spec.catalogFolder(), spec.settings().reloadTimeout(), Clock.systemUTC())) {
                use.accept(new Trail(
                        spec, disk, clients, Catalog.exists(disk, spec.catalogFolder()) ? catalog.refresh() : null));
            }
        });
    }

    @Command(name = "history", header = "List the journal's files, with their positions and times.")
    static final class History implements Subcommand {
        @Option(names = "--json", description = "One line of JSON for each file.")
        boolean json;

        @Mixin
        AssemblyFlags assembly = new AssemblyFlags();

        @Override
        public Exit run(Terminal terminal) {
            withTrail(
                    assembly.readAndWarn(terminal),
                    trail -> terminal.print(json ? lines(trail.files()) : StatusReport.journal(trail.files())));
            return Exit.SUCCESS;
        }

        private static String lines(List<JournalFile> files) {
            return files.stream()
                    .map(file -> JsonText.of(Members.object(
                                    "timeline",
                                    file.timeline().toString(),
                                    "first",
                                    file.first(),
                                    "last",
                                    file.last(),
                                    "firstTime",
                                    file.firstTime(),
                                    "lastTime",
                                    file.lastTime(),
                                    "bytes",
                                    file.bytes(),
                                    "file",
                                    file.name()))
                            + "\n")
                    .collect(joining());
        }
    }

    @Command(name = "replay", header = "Print a range of changes as JSON Lines, or make them in another database.")
    static final class Replaying implements Subcommand {
        @Option(
                names = "--from",
                paramLabel = "WHEN",
                description = "The first change: a position, or the time at which it was made.")
        Moment from = Moment.START;

        @Option(names = "--until", paramLabel = "WHEN", description = "The last change, likewise.")
        Moment until = Moment.END;

        @Option(names = "--table", paramLabel = "NAME", description = "Only this table's.")
        String table = "";

        @Option(
                names = "--timeline",
                paramLabel = "ID",
                description = "The start of its id, as history shows it. By default the database's.")
        String timeline = "";

        @Option(
                names = "--into",
                paramLabel = "FILE",
                description =
                        "The assembly of the database to make them in. The same command again goes on where this one stopped.")
        @Nullable
        Path into;

        @Mixin
        AssemblyFlags assembly = new AssemblyFlags();

        @Override
        public Exit run(Terminal terminal) {
            Predicate<String> wanted = name -> table.isEmpty() || table.equals(name);
            withTrail(assembly.readAndWarn(terminal), trail -> {
                UUID chosen = trail.timeline(timeline);
                List<JournalFile> files = trail.covering(chosen, from, until);
                if (!files.isEmpty()
                        && files.get(0).first() > 1
                        && from.sideOf(files.get(0).first(), files.get(0).firstTime()) > 0
                        && trail.files().stream()
                                .noneMatch(file -> file.timeline().equals(chosen)
                                        && file.last() + 1 == files.get(0).first())) {
                    terminal.warn("the changes before position " + files.get(0).first() + ", of "
                            + files.get(0).firstTime() + ", are not kept");
                }
                if (into == null) {
                    if (print(terminal, wanted, playback -> trail.play(chosen, from, until, playback)) == 0) {
                        terminal.warn("that range of timeline " + chosen
                                + " has no such changes; 'varve journal history' shows what there is");
                    }
                    return;
                }
                Assembly target = assembly.root == null ? Assembly.read(into) : Assembly.read(into, assembly.root);
                try (Database database = Database.open(target, Clock.systemUTC(), ProgressBars.on(terminal))) {
                    Replay replay =
                            new Replay(Internals.ofDatabase(database), Internals.ofAssembly(target), chosen, table);
                    Trail.Played played = trail.play(chosen, from, until, replay);
                    terminal.println("replayed " + Spelling.counted(played.changes() - replay.repeats(), "change")
                            + (replay.repeats() == 0
                                    ? ""
                                    : ", after " + replay.repeats() + " that had been replayed before"));
                }
            });
            return Exit.SUCCESS;
        }

        /** Returns the number of bytes. */
        private static long print(Terminal terminal, Predicate<String> wanted, Consumer<Playback> playing) {
            long[] bytes = {0};
            terminal.write(out -> {
                DataOutputStream buffered = new DataOutputStream(new BufferedOutputStream(out, 1 << 16));
                try (BufferAllocator allocator = new RootAllocator()) {
                    playing.accept(new ChangeLines(buffered, wanted, allocator));
                } catch (UncheckedIOException e) {
                    throw e.getCause();
                } finally {
                    bytes[0] = buffered.size();
                    buffered.flush();
                }
            });
            return bytes[0];
        }
    }
}
