package dev.varve.daemon.http;

import dev.varve.daemon.access.Role;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One method on one path.
 *
 * @param role null if anybody may call it
 * @param parameters those that its query may have
 */
record Route(HandlerType method, String path, @Nullable Role role, List<String> parameters, Handler handler) {
    interface Handler {
        void handle(Exchange exchange) throws IOException, InterruptedException;
    }

    static Route get(String path, @Nullable Role role, Handler handler, String... parameters) {
        return new Route(HandlerType.GET, path, role, List.of(parameters), handler);
    }

    static Route of(HandlerType method, String path, Role role, Handler handler, String... parameters) {
        return new Route(method, path, role, List.of(parameters), handler);
    }

    static Route post(String path, Role role, Handler handler, String... parameters) {
        return new Route(HandlerType.POST, path, role, List.of(parameters), handler);
    }
}
