package dev.varve.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.ClassicConstants;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ConfiguratorRank;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.util.FileSize;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.parameter.Edition;
import dev.varve.parameter.LiveSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sets where the log goes, and how much of it. */
public final class Logging {
    private static final String LEVELS = "KXI_LOG_LEVELS";
    private static final String OWN = "dev.varve";
    private static final String FILE_BYTES = "100MB";
    private static final int OLD_FILES = 5;
    private static final ThreadLocal<@Nullable Terminal> CALLER = new ThreadLocal<>();

    private static volatile boolean claimed;

    public enum Detail {
        WARNINGS,
        /** Debug messages too, and stack traces. */
        VERBOSE
    }

    private Logging() {}

    /** Says that the process is Varve's own, before anything has logged, so that no other settings are read. */
    public static void claim() {
        claimed = true;
    }

    /**
     * To standard error. {@code KXI_LOG_LEVELS}, such as {@code default:error,dev.varve.journal:debug}, has the last
     * word on levels.
     */
    public static void sendTo(Terminal terminal, Detail detail) {
        context().reset();
        attach(context(), brief(terminal, detail), detail == Detail.VERBOSE ? Level.DEBUG : Level.WARN);
        applyLevels(terminal);
    }

    /** In {@code KXI_LOG_FORMAT}, to {@code KXI_LOG_DEST}, and from the info level on. */
    public static void forDaemon(Terminal terminal) {
        Map<String, String> environment = terminal.environment();
        String format = environment.getOrDefault("KXI_LOG_FORMAT", "").toLowerCase(Locale.ROOT);
        if (!List.of("", "text", "json").contains(format)) {
            throw Fault.request("KXI_LOG_FORMAT is " + Visible.excerpt(format) + ", and must be text or json");
        }
        Function<ILoggingEvent, String> line = event -> (format.equals("json") ? LogLine.JSON : LogLine.TEXT)
                        .of(event, environment.getOrDefault("KXI_NAME", ""))
                + "\n";
        Level level = context().getLogger(OWN).isDebugEnabled() ? Level.DEBUG : Level.INFO;
        context().reset();
        for (String destination : environment.getOrDefault("KXI_LOG_DEST", "").split(",", -1)) {
            attach(
                    context(),
                    switch (destination.strip()) {
                        case "", "stderr" -> calling(event -> terminal.err().print(line.apply(event)));
                        case "stdout" -> calling(event -> terminal.print(line.apply(event)));
                        default -> rolling(destination.strip(), line);
                    },
                    level);
        }
        attach(
                context(),
                calling(event -> Optional.ofNullable(CALLER.get())
                        .filter(caller -> event.getLevel().isGreaterOrEqual(Level.WARN))
                        .ifPresent(caller -> caller.err().print(LogLine.BRIEF.of(event, "") + "\n"))),
                level);
        applyLevels(terminal);
    }

    /** The name is {@code default}, or one of Varve's own. */
    public static void setLevel(String name, String word) {
        LiveSettings.requireLevel(name, word);
        logger(name).setLevel(Level.toLevel(word.equalsIgnoreCase("warning") ? "warn" : word));
    }

    /**
     * Sets the levels that each edition of the parameter {@code varve.log} has, after undoing those of the one before.
     */
    public static Consumer<Edition> overriding() {
        Map<String, Optional<Level>> replaced = new HashMap<>();
        return edition -> {
            replaced.forEach((name, level) -> logger(name).setLevel(level.orElse(null)));
            replaced.clear();
            for (Map<String, @Nullable Object> row : edition.rows()) {
                String name = logger(String.valueOf(row.get("logger"))).getName();
                replaced.putIfAbsent(name, Optional.ofNullable(logger(name).getLevel()));
                setLevel(name, String.valueOf(row.get("level")));
            }
        };
    }

    private static Logger logger(String name) {
        return context().getLogger(LiveSettings.loggerNamed(name));
    }

    /** Runs a command for another process, which also gets the warnings that this thread logs. */
    public static int copyingTo(Terminal caller, IntSupplier command) {
        CALLER.set(caller);
        try {
            return command.getAsInt();
        } finally {
            CALLER.remove();
        }
    }

    private static void applyLevels(Terminal terminal) {
        for (String setting : terminal.environment().getOrDefault(LEVELS, "").split(",", -1)) {
            int colon = setting.indexOf(':');
            try {
                if (!setting.isBlank()) {
                    setLevel(
                            colon < 0 ? "default" : setting.substring(0, colon).strip(),
                            setting.substring(colon + 1).strip());
                }
            } catch (Fault fault) {
                terminal.warn(LEVELS + ": '" + setting + "' is ignored; " + fault.getMessage());
            }
        }
    }

    private static void attach(LoggerContext context, Appender<ILoggingEvent> appender, Level level) {
        appender.setContext(context);
        appender.start();
        if (!appender.isStarted()) {
            throw Fault.request("KXI_LOG_DEST: cannot write to " + appender.getName());
        }
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        context.getLogger(OWN).setLevel(level);
        // These log attempts that then succeed, and some of them their settings. Varve reports their failures.
        Stream.of(
                        "com.azure",
                        "reactor",
                        "software.amazon",
                        "org.apache.hc",
                        "org.apache.kafka",
                        "io.javalin",
                        "io.micrometer",
                        "org.eclipse.jetty")
                .forEach(library -> context.getLogger(library).setLevel(Level.OFF));
    }

    private static Appender<ILoggingEvent> brief(Terminal terminal, Detail detail) {
        return calling(event -> {
            terminal.err().print(LogLine.BRIEF.of(event, "") + "\n");
            if (detail == Detail.VERBOSE && event.getThrowableProxy() instanceof ThrowableProxy failure) {
                terminal.trace(failure.getThrowable());
            }
        });
    }

    private static Appender<ILoggingEvent> calling(Consumer<ILoggingEvent> writer) {
        return new UnsynchronizedAppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                writer.accept(event);
            }
        };
    }

    private static Appender<ILoggingEvent> rolling(String file, Function<ILoggingEvent, String> line) {
        RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
        appender.setContext(context());
        appender.setName(file);
        appender.setFile(file);
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setCharset(UTF_8);
        encoder.setLayout(new LayoutBase<>() {
            @Override
            public String doLayout(ILoggingEvent event) {
                return line.apply(event);
            }
        });
        appender.setEncoder(encoder);
        FixedWindowRollingPolicy window = new FixedWindowRollingPolicy();
        window.setContext(context());
        window.setParent(appender);
        window.setFileNamePattern(file.replaceAll("[%()]", "\\\\$0") + ".%i");
        window.setMaxIndex(OLD_FILES);
        window.start();
        appender.setRollingPolicy(window);
        SizeBasedTriggeringPolicy<ILoggingEvent> size = new SizeBasedTriggeringPolicy<>();
        size.setMaxFileSize(FileSize.valueOf(FILE_BYTES));
        size.start();
        appender.setTriggeringPolicy(size);
        return appender;
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }

    /**
     * Logback finds this as a service. It would otherwise search for XML, and then log all to standard output. A program
     * that only has the daemon on its class path, for the test kit, keeps its own settings.
     */
    @ConfiguratorRank(ConfiguratorRank.FALLBACK)
    public static final class Defaults extends ContextAwareBase implements Configurator {
        @Override
        public ExecutionStatus configure(LoggerContext context) {
            if (!claimed && hasSettings()) {
                return ExecutionStatus.INVOKE_NEXT_IF_ANY;
            }
            attach(context, brief(Terminal.ofProcess(), Detail.WARNINGS), Level.WARN);
            return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
        }

        private static boolean hasSettings() {
            return System.getProperty(ClassicConstants.CONFIG_FILE_PROPERTY) != null
                    || Stream.of(ClassicConstants.TEST_AUTOCONFIG_FILE, ClassicConstants.AUTOCONFIG_FILE)
                            .anyMatch(name -> Defaults.class.getResource("/" + name) != null);
        }
    }
}
