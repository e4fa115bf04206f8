package dev.varve.testkit;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.engine.Internals;
import dev.varve.formats.read.Target;
import dev.varve.ingest.Targets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * An empty database for each test, in this process. Register it with {@code @RegisterExtension}, or close it yourself.
 * All the assembly's locations are put in a temporary folder, with folders in place of buckets, so a production file is
 * safe to use. It opens when it is first wanted.
 */
public final class TestDatabase implements AfterEachCallback, AutoCloseable {
    private final Function<Scratch, Path> file;
    private final Scratch scratch = new Scratch();
    private Clock clock = Clock.systemUTC();
    private @Nullable Open open;

    private record Open(Assembly assembly, Database database) {}

    private TestDatabase(Function<Scratch, Path> file) {
        this.file = file;
    }

    /** From an assembly's text. */
    public static TestDatabase of(String assembly) {
        return new TestDatabase(scratch -> scratch.write(assembly));
    }

    public static TestDatabase of(Path assemblyFile) {
        return new TestDatabase(scratch -> assemblyFile);
    }

    /** In place of the system's, from the next time that it opens. It ends no interval or day without {@link Database#startSchedule}. */
    public synchronized TestDatabase clock(MovableClock movable) {
        clock = movable;
        return this;
    }

    public Database database() {
        return open().database();
    }

    /**
     * Appends CSV with a header, as one batch. Columns that it lacks are null.
     *
     * @throws IllegalArgumentException if the rows do not fit the table
     */
    public void append(String table, String csv) {
        Open now = open();
        // A table that takes no rows is refused here, as the API refuses it.
        now.database().writer(table).close();
        Target target = Targets.of(Internals.ofAssembly(now.assembly()), table);
        long unused = Csv.read(
                csv, target.withOptional(target.names()), rows -> now.database().append(table, rows));
    }

    public TableAssert assertThat(Query query) {
        return new TableAssert(() -> TableAssert.Answer.of(database().query(query)), Duration.ZERO);
    }

    /** Closes the database and keeps its files, so that its next use recovers it. */
    public synchronized void stop() {
        Open closing = open;
        open = null;
        if (closing != null) {
            closing.database().close();
        }
    }

    /** Closes the database and deletes its files. Its next use finds it empty. */
    @Override
    public synchronized void close() {
        try {
            stop();
        } finally {
            scratch.delete();
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
    }

    private synchronized Open open() {
        if (open == null) {
            Assembly assembly = Assembly.read(file.apply(scratch), scratch.root());
            open = new Open(assembly, Database.open(assembly, clock));
        }
        return open;
    }
}
