package dev.varve.benchmarks;

import java.nio.file.Path;

/** The engines that are compared. All but Varve are peers. */
enum Engine {
    VARVE("Varve"),
    DUCKDB("DuckDB"),
    QUESTDB("QuestDB");

    /** Varve takes every core by default, so the peers are given as many. */
    static final int THREADS = Runtime.getRuntime().availableProcessors();

    private final String title;

    Engine(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    Store open(Path emptyFolder, TradingDay day) throws Exception {
        return switch (this) {
            case VARVE -> new VarveStore(emptyFolder, day);
            case DUCKDB -> new DuckDbStore(emptyFolder, day);
            case QUESTDB -> new QuestDbStore(emptyFolder, day);
        };
    }
}
