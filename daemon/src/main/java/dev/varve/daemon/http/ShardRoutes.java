package dev.varve.daemon.http;

import dev.varve.daemon.access.Role;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.NodeServices;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.shard.Frames;
import dev.varve.daemon.shard.Question;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;

/** What a gateway calls. */
record ShardRoutes(NodeServices services) {
    private static final int MOST_QUESTION_BYTES = 32 << 20;

    List<Route> routes() {
        return List.of(
                Route.get("/varve/greeting", Role.READ, this::greet, "table"),
                Route.post("/varve/question", Role.READ, this::reply));
    }

    private void greet(Exchange exchange) throws IOException {
        exchange.context()
                .contentType(Exchange.JSON)
                .result(services.nodeNow()
                        .reach()
                        .greeting(exchange.parameter("table"))
                        .encode());
    }

    /** The status goes as soon as the question has its turn, for the gateway then goes on to the next daemon. */
    private void reply(Exchange exchange) throws IOException {
        Question question = Question.decode(
                exchange.body(Math.min(MOST_QUESTION_BYTES, services.bounds().messageBytes())));
        Node node = services.nodeNow();
        Duration timeout = node.queries().timeout(question.timeout().toMillis());
        OutputStream out =
                exchange.context().contentType("application/octet-stream").res().getOutputStream();
        Future<?> cut = exchange.cutOffAfter(timeout.plusSeconds(1));
        try {
            boolean unused = node.queries().inTurn(timeout, exchange::clientHasLeft, watch -> {
                out.flush();
                node.reach().reply(question, watch, out);
                return true;
            });
        } catch (RuntimeException | OutOfMemoryError e) {
            Refusal refusal = Refusal.of(e);
            services.meters().refused("http", refusal.status());
            Frames.writeFailure(refusal.status(), refusal.cause(), out);
        } finally {
            cut.cancel(false);
        }
    }
}
