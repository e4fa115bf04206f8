package dev.varve.daemon.gateway;

import dev.varve.daemon.service.Watch;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * The body of a reply, taken from the network only as it is read. Unlike a stream, it can be waited for a little at a
 * time.
 */
final class Incoming implements HttpResponse.BodySubscriber<Incoming> {
    /** So many deliveries may be queued, to keep the network busy while one is read. */
    private static final int AHEAD = 8;

    /** With no buffers, it is the end. */
    private record Delivery(List<ByteBuffer> buffers, Optional<Throwable> failure) {}

    private final BlockingQueue<Delivery> deliveries = new LinkedBlockingQueue<>();
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final Queue<ByteBuffer> unread = new ArrayDeque<>();
    private boolean ended;

    /** Fills what remains of a buffer, or less at the end. {@code meanwhile} is run while it waits, and may throw. */
    void read(ByteBuffer into, Runnable meanwhile) throws IOException, InterruptedException {
        while (into.hasRemaining() && (!unread.isEmpty() || await(meanwhile))) {
            ByteBuffer next = unread.element();
            int count = Math.min(into.remaining(), next.remaining());
            into.put(next.slice(next.position(), count));
            if (!next.position(next.position() + count).hasRemaining()) {
                unread.remove();
            }
        }
    }

    /** Drops the connection, unless the body has all come. */
    void abandon() {
        if (!ended) {
            Future<?> unused = subscription.thenAccept(Flow.Subscription::cancel);
        }
    }

    @Override
    public CompletionStage<Incoming> getBody() {
        return CompletableFuture.completedFuture(this);
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription.complete(given);
        given.request(AHEAD);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        deliveries.add(new Delivery(buffers.isEmpty() ? List.of(ByteBuffer.allocate(0)) : buffers, Optional.empty()));
    }

    @Override
    public void onError(Throwable failure) {
        deliveries.add(new Delivery(List.of(), Optional.of(failure)));
    }

    @Override
    public void onComplete() {
        deliveries.add(new Delivery(List.of(), Optional.empty()));
    }

    private boolean await(Runnable meanwhile) throws IOException, InterruptedException {
        while (!ended) {
            Delivery delivery = deliveries.poll(Watch.LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
            if (delivery == null) {
                meanwhile.run();
            } else if (delivery.buffers().isEmpty()) {
                ended = true;
                if (delivery.failure().isPresent()) {
                    throw new IOException(
                            "the connection was lost", delivery.failure().get());
                }
            } else {
                unread.addAll(delivery.buffers());
                subscription.join().request(1);
                return true;
            }
        }
        return false;
    }
}
