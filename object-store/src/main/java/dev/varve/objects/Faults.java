package dev.varve.objects;

import dev.varve.fault.Fault;
import org.jspecify.annotations.Nullable;

/** The failures that every store words alike. Each takes the object's address. */
public final class Faults {
    private Faults() {}

    public static Fault cannot(String verb, String object, String reason, @Nullable Throwable cause) {
        return new Fault(Fault.Kind.IO, "cannot " + verb + " " + object + ": " + reason, cause);
    }

    public static Fault missing(String object) {
        return new Fault(Fault.Kind.CORRUPT, object + " is missing");
    }

    public static Fault tooShort(String object, long neededSize) {
        return new Fault(Fault.Kind.CORRUPT, object + " is damaged: it has fewer than " + neededSize + " bytes");
    }

    public static Fault tooLarge(String object, long size) {
        return cannot("read", object, "it has " + size + " bytes, and at most 1 GiB is read whole", null);
    }

    public static Fault uploadEnded(String object) {
        return new Fault(Fault.Kind.STATE, "the upload of " + object + " has ended");
    }
}
