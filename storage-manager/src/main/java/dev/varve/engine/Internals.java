package dev.varve.engine;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.AssemblySpec;
import dev.varve.event.Happening;
import dev.varve.query.Answer;
import dev.varve.request.Request;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets the daemon reach what lies behind the API's objects, without that being part of the API. Each of those classes registers
 * itself when it is loaded, which it has been by the time that anyone holds an instance.
 */
public final class Internals {
    private static final Map<Class<?>, Function<Object, Object>> INSIDES = new ConcurrentHashMap<>();

    private static volatile @Nullable Function<Answer, Object> cursors;

    private Internals() {}

    public static <T> void register(Class<T> facade, Function<T, Object> inside) {
        INSIDES.put(facade, outside -> inside.apply(facade.cast(outside)));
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

    public static void registerCursors(Function<Answer, Object> maker) {
        cursors = maker;
    }

    /** A cursor that takes over an answer. Nobody need have used the class before. */
    public static <T> T cursor(Class<T> facade, Answer answer) {
        try {
            Class.forName(facade.getName(), true, facade.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
        return facade.cast(requireNonNull(cursors).apply(answer));
    }

    private static Object inside(Object outside) {
        return requireNonNull(INSIDES.get(outside.getClass())).apply(outside);
    }
}
