package dev.varve.daemon.gateway;

import static java.util.stream.Collectors.toSet;

import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Sources;
import dev.varve.daemon.service.Queries;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Routing;
import dev.varve.daemon.service.Watch;
import dev.varve.daemon.shard.Frames;
import dev.varve.daemon.shard.Question;
import dev.varve.pipeline.Sorting;
import dev.varve.query.Answer;
import dev.varve.query.Period;
import dev.varve.query.Split;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.scan.Ranges;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** One attempt at a request: it asks each shard for its part. */
record Scattering(Router router, Daemons daemons, Directory directory, Sorting.Means means, Watch watch)
        implements Sources {
    private static final Column ANY_TIME = new Column(0, "time", ColumnType.TIMESTAMP);

    @Override
    public Answer getData(Map<?, ?> arguments) {
        Routing routing = routing(ApiSpec.GET_DATA, arguments);
        Split split = split(routing);
        List<Reply> replies = ask(ApiSpec.GET_DATA, routing, split.dates(), true);
        return taking(replies, () -> {
            Frames.Head expected = new Frames.Head(split.partColumns(), split.order());
            for (Reply reply : replies) {
                if (!reply.head().toString().equals(expected.toString())) {
                    throw new DaemonFailed(
                            reply.member(),
                            Refusal.UNAVAILABLE,
                            "gives " + reply.head() + " where " + expected
                                    + " is expected; a table must be the same on every shard");
                }
            }
            return split.combine(replies, means);
        });
    }

    @Override
    public List<Answer> parts(String api, Map<?, ?> arguments) {
        Routing routing = routing(api, arguments);
        List<Reply> replies =
                ask(api, routing, api.equals(ApiSpec.GET_DATA) ? split(routing).dates() : dates(routing.rest()), false);
        return taking(
                replies,
                () -> replies.stream()
                        .map(reply -> Answer.of(reply.head().columns(), ZoneOffset.UTC, reply))
                        .toList());
    }

    @Override
    public ApiSpec spec(String api) {
        return Queries.spec(api, Gateway.apis(router.members()));
    }

    private Routing routing(String api, Map<?, ?> arguments) {
        return Routing.of(
                arguments,
                api.equals(ApiSpec.GET_DATA)
                        ? router.members().stream()
                                .flatMap(member -> member.labels().keySet().stream())
                                .collect(toSet())
                        : Set.of());
    }

    /** The tables of a daemon that is up are the least likely to be out of date. */
    private Split split(Routing routing) {
        Request request = GetData.of(routing.rest());
        Member model = Collections.max(
                router.meant(routing, Optional.of(request.table())), Comparator.comparing(Member::isUp));
        return new Split(request, model.schema().tables());
    }

    /** With a day to spare, since a zone moves the bounds of a timestamp and not those of a date. */
    private static Ranges dates(Map<?, ?> arguments) {
        Ranges times = Period.of(Sources.period(arguments), ANY_TIME);
        return times.count() == 0
                ? times
                : Ranges.of(
                        Math.floorDiv(times.low(0), ColumnType.NANOS_PER_DAY) - 1,
                        Math.floorDiv(times.high(0), ColumnType.NANOS_PER_DAY) + 1);
    }

    /** Each daemon starts work as soon as it is asked, so they work side by side. */
    private List<Reply> ask(String api, Routing routing, Ranges dates, boolean unfinished) {
        Optional<String> table = Optional.ofNullable(routing.rest().get("table"))
                .map(String::valueOf)
                .filter(name -> !name.isEmpty());
        Map<Object, Object> arguments = new LinkedHashMap<>(routing.rest());
        arguments.put("scope", routing.scope());
        List<Reply> replies = new ArrayList<>();
        return taking(replies, () -> {
            for (Allotment.Share share : router.route(routing, table, dates)) {
                Duration longer = watch.remaining().plus(Watch.LOOK_EVERY.multipliedBy(2));
                Question question =
                        new Question(share.member().database(), api, arguments, unfinished, share.times(), longer);
                replies.add(new Reply(share.member(), question, daemons, directory, watch));
            }
            return replies;
        });
    }

    /** Closes the replies if what was to take them over fails. */
    private static <T> T taking(List<Reply> replies, Supplier<T> taker) {
        try {
            return taker.get();
        } catch (RuntimeException e) {
            replies.forEach(Reply::close);
            throw e;
        }
    }
}
