package dev.varve.spi;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What the assembly says of a bus, and how far it has been stored. Varve implements this, and may add methods. */
public interface SourceContext {
    List<String> topics();

    List<String> nodes();

    Map<String, String> properties();

    /** That of the last message stored from a stream. Go on after it. */
    OptionalLong position(String stream);
}
