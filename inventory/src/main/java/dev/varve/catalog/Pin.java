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

    public Version version() {
        return version;
    }

    @Override
    protected void release() {
        unpin.run();
    }
}
