package dev.varve.bus.custom;

import dev.varve.disk.LocalDisk;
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
    /** The variable that names the jar of custom APIs and processors. */
    public static final String CUSTOM_FILE = "KXI_CUSTOM_FILE";

    private PlugIns() {}

    /** For a jar's classes, which may use Varve's. */
    public static ClassLoader loader(Path jar) {
        try {
            return new URLClassLoader(new URL[] {jar.toUri().toURL()}, PlugIns.class.getClassLoader());
        } catch (MalformedURLException e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * Those that a jar names as providers of a service. {@code variable} is where the jar was named, and
     * {@code mayLack} whether it may be there for something else.
     */
    public static <S> List<ServiceLoader.Provider<S>> in(Path jar, Class<S> service, String variable, boolean mayLack) {
        try {

            List<ServiceLoader.Provider<S>> found =
                    ServiceLoader.load(service, loader(jar)).stream().toList();
            if (found.isEmpty() && (!mayLack || new LocalDisk().size(jar).isEmpty())) {
                throw Fault.request(variable + ": " + jar + " must be a jar that names a class in META-INF/services/"
                        + service.getName());
            }
            return found;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new Fault(Fault.Kind.REQUEST, variable + ": " + jar + " cannot be loaded: " + e.getMessage(), e);
        }
    }
}
