package dev.varve.daemon.service;

import dev.varve.assembly.AssemblyReader;
import dev.varve.bus.Connection;
import dev.varve.bus.DeadLetters;
import dev.varve.bus.Delivery;
import dev.varve.bus.Depot;
import dev.varve.bus.IngestStopped;
import dev.varve.bus.Letter;
import dev.varve.bus.Pump;
import dev.varve.bus.custom.CustomBus;
import dev.varve.bus.kafka.KafkaBus;
import dev.varve.bus.tp.Tickerplant;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Core;
import dev.varve.engine.Writer;
import dev.varve.fault.Fault;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.BusSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All the ways in which rows reach a daemon's database: its bus, its publishers and its sessions. */
public final class Ingest implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);

    private final Writer writer;
    private final DeadLetters deadLetters;
    private final Depot depot;
    private final Publishers publishers;
    private final Sessions sessions;
    private final @Nullable Pump pump;
    private volatile @Nullable String stopped;

    Ingest(Core core, AssemblySpec assembly, Node.Setting setting, Meters meters) {
        Map<String, String> environment = setting.environment();
        boolean fatal = !List.of("", "0", "false", "no")
                .contains(environment
                        .getOrDefault("KXI_RT_EVENT_FATAL", "")
                        .strip()
                        .toLowerCase(Locale.ROOT));
        writer = core.writer();
        deadLetters = new DeadLetters(new LocalDisk(), assembly.daemonFolder(), setting.clock());
        depot = new Depot(
                new Depot.Setting(
                        assembly, writer, setting.clock(), setting.bounds().messageBytes(), fatal, meters::stored),
                deadLetters);
        publishers = new Publishers(writer, depot);
        Optional<Connection.Opener> bus = busOf(assembly, setting);
        sessions = new Sessions(
                core,
                assembly,
                setting.clock(),
                AssemblyReader.duration("KXI_SM_BATCHUPD_CLEANUP_AFTER", environment)
                        .orElse(Duration.ofDays(1)));
        sessions.resume();
        pump = bus.map(opener -> new Pump(
                        opener,
                        () -> writer.sequencer().positions(""),
                        depot,
                        assembly.settings().reconnectWait()))
                .orElse(null);
    }

    public Depot depot() {
        requireRunning();
        return depot;
    }

    public Publishers publishers() {
        requireRunning();
        return publishers;
    }

    public Sessions sessions() {
        return sessions;
    }

    public DeadLetters deadLetters() {
        return deadLetters;
    }

    /** For messages whose senders wait for no answer. */
    public void deliver(List<Letter> letters) {
        try {
            depot().deliver(new Delivery(letters, Map.of()));
        } catch (IngestStopped fatal) {
            LOG.error("ingest has stopped: {}", fatal.getMessage());
            stopped = fatal.getMessage();
            throw fatal;
        }
    }

    public Pump.Report report() {
        String why = writer.breakage().map(Fault::getMessage).orElse(stopped);
        if (why != null || pump == null) {
            return new Pump.Report(
                    why == null ? Pump.State.CONSUMING : Pump.State.STOPPED,
                    Objects.requireNonNullElse(why, ""),
                    why == null ? OptionalLong.of(0) : OptionalLong.empty(),
                    0);
        }
        return pump.report();
    }

    @Override
    public void close() {
        sessions.close();
        if (pump != null) {
            pump.close();
        }
    }

    private void requireRunning() {
        if (stopped != null) {
            throw new Refusal(Refusal.UNAVAILABLE, "ingest has stopped: " + stopped);
        }
    }

    private Optional<Connection.Opener> busOf(AssemblySpec assembly, Node.Setting setting) {
        String jar = setting.environment().getOrDefault("KXI_RT_LIB", "");
        if (assembly.bus().protocol() == BusSpec.Protocol.CUSTOM && jar.isEmpty()) {
            throw Fault.request("the bus is custom, so KXI_RT_LIB must name the jar of its source");
        }
        return switch (assembly.bus().protocol()) {
            case BUILTIN -> Optional.empty();
            case KAFKA -> Optional.of(new KafkaBus(assembly));
            case TP -> {
                writer.leaveDaysToBus();
                yield Optional.of(new Tickerplant(
                        assembly,
                        new LocalDisk(),
                        Math.max(setting.bounds().messageBytes(), 1 << 30),
                        writer::endDaySoon));
            }
            case CUSTOM -> Optional.of(new CustomBus(assembly.bus(), Path.of(jar)));
        };
    }
}
