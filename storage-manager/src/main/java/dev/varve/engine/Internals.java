package dev.varve.engine;

import static java.util.Objects.requireNonNull;

import dev.varve.event.Happening;
import dev.varve.request.Request;
import dev.varve.spec.AssemblySpec;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Lets the other modules reach what lies behind the API's objects, and make them, without that being part of the API.
 * Each of those classes registers itself when it is initialised.
 */
public final class Internals {
    private static final Map<Class<?>, Function<Object, Object>> INSIDES = new ConcurrentHashMap<>();
    private static final Map<Class<?>, Function<Object, Object>> MAKERS = new ConcurrentHashMap<>();

    private Internals() {}

    public static <T> void register(Class<T> facade, Function<T, Object> inside) {
        INSIDES.put(facade, outside -> inside.apply(facade.cast(outside)));
    }

    public static <T, I> void registerMaker(Class<T> facade, Class<I> inside, Function<I, T> maker) {
        MAKERS.put(facade, content -> maker.apply(inside.cast(content)));
    }

    public static Core ofDatabase(Object database) {
        return (Core) inside(database);
    }

    public static AssemblySpec ofAssembly(Object assembly) {
        return (AssemblySpec) inside(assembly);
    }

    public static Happening ofEvent(Object event) {
        return (Happening) inside(event);
    }

    public static Request ofQuery(Object query) {
        return (Request) inside(query);
    }

    /**
     * An object of the API around what its class has registered a maker for. Nobody need have used the class before.
     */
    public static <T> T make(Class<T> facade, Object content) {
        try {
            Class.forName(facade.getName(), true, facade.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
        return facade.cast(requireNonNull(MAKERS.get(facade)).apply(content));
    }

    private static Object inside(Object outside) {
        return requireNonNull(INSIDES.get(outside.getClass())).apply(outside);
    }
}
