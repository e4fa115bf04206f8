package dev.varve.cli.terminal;

import static java.util.stream.Collectors.joining;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.slf4j.event.KeyValuePair;

/** Sends the log to standard error. */
public final class Logging {
    private static final String LEVELS = "KXI_LOG_LEVELS";

    public enum Detail {
        WARNINGS,
        /** Debug messages too, and stack traces. */
        VERBOSE
    }

    private Logging() {}

    /** {@code KXI_LOG_LEVELS}, such as {@code default:error,dev.varve.journal:debug}, has the last word on levels. */
    public static void sendTo(Terminal terminal, Detail detail) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        Logger root = attach(context, terminal, detail);
        for (String setting : terminal.environment().getOrDefault(LEVELS, "").split(",", -1)) {
            int colon = setting.indexOf(':');
            String name = colon < 0 ? "default" : setting.substring(0, colon).strip();
            Level level = Level.toLevel(setting.substring(colon + 1).strip(), null);
            if (level != null) {
                (name.equalsIgnoreCase("default") ? root : context.getLogger(name)).setLevel(level);
            } else if (!setting.isBlank()) {
                terminal.warn(
                        LEVELS + ": '" + setting + "' is ignored; levels are trace, debug, info, warn, error, off");
            }
        }
    }

    private static Logger attach(LoggerContext context, Terminal terminal, Detail detail) {
        Lines lines = new Lines(terminal, detail);
        lines.setContext(context);
        lines.start();
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.addAppender(lines);
        root.setLevel(detail == Detail.VERBOSE ? Level.DEBUG : Level.WARN);
        // The cloud clients log attempts that then succeed, and in detail their credentials. Varve reports their
        // failures.
        Stream.of("com.azure", "reactor", "software.amazon", "org.apache.hc")
                .forEach(client -> context.getLogger(client).setLevel(Level.OFF));
        return root;
    }

    /** Logback finds this as a service. It would otherwise search for XML, and then log all to standard output. */
    public static final class Defaults extends ContextAwareBase implements Configurator {
        @Override
        public ExecutionStatus configure(LoggerContext context) {
            attach(context, Terminal.ofProcess(), Detail.WARNINGS);
            return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
        }
    }

    private static final class Lines extends AppenderBase<ILoggingEvent> {
        private final Terminal terminal;
        private final Detail detail;

        Lines(Terminal terminal, Detail detail) {
            this.terminal = terminal;
            this.detail = detail;
        }

        @Override
        protected void append(ILoggingEvent event) {
            String level = event.getLevel().equals(Level.WARN)
                    ? "warning"
                    : event.getLevel().toString().toLowerCase(Locale.ROOT);
            terminal.error(level + ": " + event.getFormattedMessage()
                    + Objects.requireNonNullElse(event.getKeyValuePairs(), List.<KeyValuePair>of()).stream()
                            .map(pair -> pair.key + "=" + pair.value)
                            .collect(joining(" ")));
            if (detail == Detail.VERBOSE && event.getThrowableProxy() instanceof ThrowableProxy failure) {
                terminal.trace(failure.getThrowable());
            }
        }
    }
}
