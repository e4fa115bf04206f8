package dev.varve.integration;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a folder, and a daemon there to start. */
abstract class ServedTest {
    @TempDir
    Path folder;

    Served served;

    @BeforeEach
    final void prepare() {
        served = new Served(folder);
    }

    @AfterEach
    final void stop() {
        served.close();
    }
}
