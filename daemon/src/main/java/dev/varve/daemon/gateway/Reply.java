package dev.varve.daemon.gateway;

import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Watch;
import dev.varve.daemon.shard.Frames;
import dev.varve.daemon.shard.Question;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One daemon's part of an answer, as it arrives. */
final class Reply implements Blocks, Frames.Input {
    private static final int MOST_REFUSAL_BYTES = 64 << 10;

    private final Member member;
    private final Directory directory;
    private final Watch watch;
    private final long missesAtStart;
    private final Incoming body;
    private Frames.@Nullable Head head;

    /** Returns when the daemon has given the question a turn. */
    Reply(Member member, Question question, Daemons daemons, Directory directory, Watch watch) {
        this.member = member;
        this.directory = directory;
        this.watch = watch;
        this.missesAtStart = directory.misses(member.url());
        HttpResponse<Incoming> response = await(daemons.ask(member.url(), question));
        this.body = response.body();
        if (response.statusCode() != HttpURLConnection.HTTP_OK) {
            throw refusedOutright(response.statusCode());
        }
    }

    Member member() {
        return member;
    }

    Frames.Head head() {
        try {
            if (head == null) {
                head = Frames.readHead(this);
            }
            return head;
        } catch (IOException e) {
            throw lost(e);
        }
    }

    /** After the last block it reads on to the body's end, so that the connection can be used again. */
    @Override
    public @Nullable Block next() {
        try {
            keepWatch();
            Block block = Frames.readBlock(this, head().columns());
            if (block == null) {
                readUpTo(ByteBuffer.allocate(1));
            }
            return block;
        } catch (IOException e) {
            throw lost(e);
        }
    }

    @Override
    public void read(ByteBuffer into) throws IOException {
        readUpTo(into);
        if (into.hasRemaining()) {
            throw new IOException("its reply is cut short");
        }
    }

    /** Any daemon would refuse a wrong request, and after a timeout there is no time to ask another. */
    @Override
    public RuntimeException refused(int status, String cause) {
        return status == Refusal.BAD_REQUEST || status == Refusal.TIMEOUT
                ? new Refusal(status, "shard " + member.shard() + ": " + cause)
                : new DaemonFailed(member, status == Refusal.FAILED ? status : Refusal.UNAVAILABLE, "failed: " + cause);
    }

    @Override
    public void close() {
        body.abandon();
    }

    private RuntimeException refusedOutright(int status) {
        ByteBuffer text = ByteBuffer.allocate(MOST_REFUSAL_BYTES);
        try {
            readUpTo(text);
            return new DaemonFailed(
                    member,
                    Refusal.UNAVAILABLE,
                    "failed: " + Daemons.refusal(status, Arrays.copyOf(text.array(), text.position())));
        } catch (IOException e) {
            return lost(e);
        } finally {
            close();
        }
    }

    private void readUpTo(ByteBuffer into) throws IOException {
        try {
            body.read(into, this::keepWaiting);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Refusal.stopping();
        }
    }

    private HttpResponse<Incoming> await(CompletableFuture<HttpResponse<Incoming>> asked) {
        boolean taken = false;
        try {
            while (true) {
                try {
                    HttpResponse<Incoming> response = asked.get(Watch.LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
                    taken = true;
                    return response;
                } catch (TimeoutException notYet) {
                    keepWaiting();
                }
            }
        } catch (ExecutionException e) {
            throw lost(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Refusal.stopping();
        } finally {
            if (!taken) {
                asked.cancel(true);
                Future<?> unused = asked.thenAccept(late -> late.body().abandon());
            }
        }
    }

    /** A daemon that has hung, or whose machine has gone, closes no connection. Its heartbeats tell. */
    private void keepWaiting() {
        keepWatch();
        if (directory.misses(member.url()) > missesAtStart) {
            throw new DaemonFailed(member, Refusal.UNAVAILABLE, "has stopped answering");
        }
    }

    private void keepWatch() {
        try {
            watch.run();
        } catch (Refusal refusal) {
            throw refusal.status() != Refusal.TIMEOUT
                    ? refusal
                    : new Refusal(
                            Refusal.TIMEOUT,
                            refusal.cause() + ", waiting for shard " + member.shard() + " at " + member.url());
        }
    }

    private DaemonFailed lost(Exception failure) {
        return new DaemonFailed(member, Refusal.UNAVAILABLE, Daemons.describe(failure));
    }
}
