package dev.varve.benchmarks.engine;

import dev.varve.benchmarks.workload.Day;
import java.nio.file.Path;

/** What is compared. */
public enum Engine {
    VARVE("Varve"),
    DUCKDB("DuckDB"),
    QUESTDB("QuestDB"),
    /** No peer, but the limit of what a JVM can do on the machine. */
    BARE("bare Java");

    /** Varve takes every core by default, so the others are given as many. */
    public static final int THREADS = Runtime.getRuntime().availableProcessors();

    private final String title;

    Engine(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public Store open(Path emptyFolder, Day day) throws Exception {
        return switch (this) {
            case VARVE -> new VarveStore(emptyFolder, day);
            case DUCKDB -> new DuckDbStore(emptyFolder, day);
            case QUESTDB -> new QuestDbStore(emptyFolder, day);
            case BARE -> new BareStore(emptyFolder, day);
        };
    }
}
