package dev.varve.spi;

import java.util.function.Function;

/**
 * APIs and aggregations of your own. Name the class in {@code META-INF/services/dev.varve.spi.Extension} of the jar
 * that {@code KXI_CUSTOM_FILE} names, on each daemon and gateway.
 *
 * <p>Functions are called on many threads at once, and may be called again for one request if a daemon fails. One that
 * throws an {@link IllegalArgumentException} refuses its request as a wrong one.
 */
public interface Extension {
    /** Called once, at the start. */
    void register(Registry registry);

    /** Takes an extension's functions. Varve implements this, and may add methods. */
    interface Registry {
        /**
         * Adds a function that runs on each daemon that a request is routed to.
         *
         * @param name such as {@code .desk.spread}, which HTTP has at {@code /desk/spread}
         */
        Api api(String name, String description, Function<ApiCall, Result> function);

        /**
         * Adds a function that makes one result of the daemons', for an API to name, or a request in its {@code aggFn}.
         */
        void aggregation(String name, String description, Function<AggregationCall, Result> function);
    }

    /** An API that is being described. Types have an assembly's names. Varve implements this, and may add methods. */
    interface Api {
        Api required(String parameter, String type, String description);

        Api optional(String parameter, String type, String description);

        /** Otherwise the daemons' results are concatenated. */
        Api aggregatedBy(String aggregation);
    }
}
