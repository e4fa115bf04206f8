package dev.varve.benchmarks.engine;

import io.questdb.BuildInformationHolder;
import io.questdb.PropServerConfiguration;
import io.questdb.ServerConfigurationException;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.cairo.security.AllowAllSecurityContext;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.cutlass.json.JsonException;
import io.questdb.griffin.SqlException;
import io.questdb.griffin.SqlExecutionContext;
import io.questdb.griffin.SqlExecutionContextImpl;
import io.questdb.log.LogFactory;
import io.questdb.mp.WorkerPool;
import io.questdb.mp.WorkerPoolConfiguration;
import io.questdb.mp.WorkerPoolUtils;
import io.questdb.std.Misc;
import io.questdb.std.ObjList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;

/** QuestDB's engine and query workers, with the defaults of its server but none of its listeners. */
final class EmbeddedQuestDb implements AutoCloseable {
    private final CairoEngine engine;
    private final SqlExecutionContext context;
    private final WorkerPool workers = new WorkerPool(new WakefulWorkers());
    private final ObjList<RecordCursorFactory> queries = new ObjList<>();

    EmbeddedQuestDb(Path folder) throws IOException, JsonException, ServerConfigurationException {
        System.setProperty(LogFactory.CONFIG_SYSTEM_PROPERTY, "/dev/varve/benchmarks/questdb-log.conf");
        LogFactory.getInstance();
        // The log's thread has nothing to write, but would go on polling through the other engines' turns.
        LogFactory.haltInstance();

        Properties settings = new Properties();
        settings.setProperty("cairo.commit.mode", "sync");
        settings.setProperty("cairo.sql.jit.mode", "on");
        settings.setProperty("shared.worker.count", Integer.toString(Engine.THREADS));
        settings.setProperty("telemetry.enabled", "false");
        settings.setProperty("telemetry.disable.completely", "true");
        for (String listener : List.of("http", "http.min", "pg", "line.tcp", "line.udp")) {
            settings.setProperty(listener + ".enabled", "false");
        }
        Files.createDirectory(folder.resolve("db"));
        var configuration = new PropServerConfiguration(
                folder.toAbsolutePath().toString(),
                settings,
                null,
                LogFactory.getLog(EmbeddedQuestDb.class),
                new BuildInformationHolder());
        engine = new CairoEngine(configuration.getCairoConfiguration());
        engine.load();
        context = new SqlExecutionContextImpl(engine, Engine.THREADS).with(AllowAllSecurityContext.INSTANCE);
        WorkerPoolUtils.setupQueryJobs(workers, engine);
    }

    String version() {
        return CairoEngine.class.getPackage().getImplementationVersion();
    }

    void execute(String sql) throws SqlException {
        engine.execute(sql, context);
    }

    TableWriterAPI writer(String table) {
        return engine.getTableWriterAPI(table, "benchmark");
    }

    /** The workers start with the first query, because they poll, and would take processor time from the writes. */
    Callable<Result> compile(String sql) throws SqlException {
        workers.start();
        RecordCursorFactory query = engine.select(sql, context);
        queries.add(query);
        return () -> QuestDbResults.read(query, context);
    }

    @Override
    public void close() {
        Misc.freeObjList(queries);
        workers.halt();
        engine.close();
    }

    /** Idle workers yield but never sleep, since one that slept would miss most of a short query. */
    private static final class WakefulWorkers implements WorkerPoolConfiguration {
        @Override
        public int getWorkerCount() {
            return Engine.THREADS;
        }

        @Override
        public long getNapThreshold() {
            return Long.MAX_VALUE;
        }

        @Override
        public long getSleepThreshold() {
            return Long.MAX_VALUE;
        }
    }
}
