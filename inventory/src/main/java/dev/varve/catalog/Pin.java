package dev.varve.catalog;

import dev.varve.memory.Shared;

/** A version whose segments are not deleted until the pin is closed. */
public final class Pin extends Shared {
    private final Version version;
    private final Runnable unpin;

    Pin(Version version, Runnable unpin) {
        this.version = version;
        this.unpin = unpin;
    }

    /** For a version whose segments no writer here can delete. */
    public static Pin unheld(Version version) {
        return new Pin(version, () -> {});
    }

    public Version version() {
        return version;
    }

    @Override
    protected void release() {
        unpin.run();
    }
}
