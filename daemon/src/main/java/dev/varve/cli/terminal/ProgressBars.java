package dev.varve.cli.terminal;

import dev.varve.Event;
import java.time.Duration;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Draws a bar on standard error for each operation that takes a while. One that runs within another has none. */
public final class ProgressBars implements Consumer<Event> {
    /** Milliseconds of work before a bar appears. Unset, there are no bars; the launcher sets it on a terminal. */
    public static final String DELAY = "VARVE_PROGRESS_AFTER_MS";

    private static final int WIDTH = 78;
    private static final int REDRAW_MILLIS = 200;
    private static final String ERASE_LINE = "\r" + " ".repeat(WIDTH) + "\r";

    private final Terminal terminal;
    private final Duration delay;
    private @Nullable UUID outermost;
    private @Nullable ProgressBar bar;

    private ProgressBars(Terminal terminal, Duration delay) {
        this.terminal = terminal;
        this.delay = delay;
    }

    public static Consumer<Event> on(Terminal terminal) {
        String millis = terminal.environment().getOrDefault(DELAY, "");
        return millis.matches("\\d{1,9}")
                ? new ProgressBars(terminal, Duration.ofMillis(Long.parseLong(millis)))
                : event -> {};
    }

    @Override
    public synchronized void accept(Event event) {
        if (outermost == null && event.stage() == Event.Stage.STARTED) {
            outermost = event.id();
        }
        if (!event.id().equals(outermost) || event.stage() == Event.Stage.STARTED) {
            return;
        }
        if (event.stage() != Event.Stage.PROGRESS) {
            finish();
        } else if (bar != null) {
            bar.stepTo(event.percent());
        } else if (event.elapsed().compareTo(delay) >= 0) {
            bar = start(event);
        }
    }

    private ProgressBar start(Event event) {
        return new ProgressBarBuilder()
                .setTaskName(event.kind().name().toLowerCase(Locale.ROOT))
                .setInitialMax(100)
                .startsFrom(event.percent(), event.elapsed())
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REDRAW_MILLIS)
                .continuousUpdate()
                .setConsumer(
                        new DelegatingProgressBarConsumer(line -> terminal.err().print("\r" + line), WIDTH))
                .build();
    }

    private void finish() {
        outermost = null;
        if (bar != null) {
            bar.close();
            bar = null;
            terminal.err().print(ERASE_LINE);
        }
    }
}
