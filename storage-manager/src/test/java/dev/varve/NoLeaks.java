package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.memory.Arena;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test that ends with more off-heap memory held than it began with. */
final class NoLeaks implements BeforeEachCallback, AfterEachCallback {
    private long before;

    @Override
    public void beforeEach(ExtensionContext context) {
        before = Arena.outstandingBytes();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (context.getExecutionException().isEmpty()) {
            assertThat(Arena.outstandingBytes()).as("off-heap bytes").isEqualTo(before);
        }
    }
}
