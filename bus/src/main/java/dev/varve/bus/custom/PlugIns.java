package dev.varve.bus.custom;

import dev.varve.fault.Fault;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds users' classes in their jars. */
public final class PlugIns {
    private PlugIns() {}

    /** Those that a jar names as providers of a service. There is at least one. {@code variable} is where the jar was named. */
    public static <S> List<ServiceLoader.Provider<S>> in(Path jar, Class<S> service, String variable) {
        try {
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, service.getClassLoader());
            List<ServiceLoader.Provider<S>> found =
                    ServiceLoader.load(service, loader).stream().toList();
            if (found.isEmpty()) {
                throw Fault.request(variable + ": " + jar + " must be a jar that names a class in META-INF/services/"
                        + service.getName());
            }
            return found;
        } catch (MalformedURLException | ServiceConfigurationError | LinkageError e) {
            throw new Fault(Fault.Kind.REQUEST, variable + ": " + jar + " cannot be loaded: " + e.getMessage(), e);
        }
    }
}
