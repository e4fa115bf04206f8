package dev.varve.daemon.custom;

import dev.varve.query.Answer;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one request gets its rows: a daemon's own database, or a gateway's shards. Arguments may have labels and a
 * scope.
 */
public interface Sources {
    /** The whole answer to {@code getData}. */
    Answer getData(Map<?, ?> arguments);

    /** Each daemon's own result of an API, in the order of the shards' names. */
    List<Answer> parts(String api, Map<?, ?> arguments);

    /** Fails if there is no such custom API. */
    ApiSpec spec(String api);

    /** The times and zones among an API's arguments, as a request that names no table. */
    static Request period(Map<?, ?> arguments) {
        Map<Object, @Nullable Object> times = new HashMap<>(Map.of("table", ""));
        Stream.of("startTS", "endTS", "inputTZ", "outputTZ").forEach(key -> times.put(key, arguments.get(key)));
        return GetData.of(times);
    }
}
