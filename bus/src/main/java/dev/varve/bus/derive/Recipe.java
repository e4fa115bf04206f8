package dev.varve.bus.derive;

import dev.varve.VarveException;
import dev.varve.bus.custom.PlugIns;
import dev.varve.fault.Fault;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.ProcessorSpec;
import dev.varve.spi.StreamProcessor;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How one table is derived. {@code instances} fails if a plug-in's class cannot be used. */
record Recipe(
        ProcessorSpec spec, Table table, List<Table> sources, Supplier<StreamProcessor> instances, long mostBytes) {
    static Recipe of(ProcessorSpec spec, Tables tables, AssemblySpec assembly, Clock clock) {
        List<Table> sources = spec.sources().stream().map(tables::named).toList();
        Table table = tables.readable(spec.table().name());
        Supplier<StreamProcessor> instances = switch (spec.type()) {
            case ProcessorSpec.SNAP -> () -> LastRows.snap(sources.get(0), table);
            case ProcessorSpec.MRVS ->
                () -> LastRows.mostRecent(
                        sources.get(0),
                        table,
                        Optional.ofNullable(spec.lookback()).map(clock.instant()::minus));
            case ProcessorSpec.OHLC -> () -> new Bars(sources.get(0));
            default ->
                new Plugged(spec.type(), assembly.objectAccess().environment().getOrDefault(PlugIns.CUSTOM_FILE, ""));
        };
        return new Recipe(spec, table, sources, instances, assembly.settings().streamBudgetBytes());
    }

    /** A failure, as a query of the table gets it. */
    Fault failed(Throwable cause) {
        return new Fault(
                Fault.Kind.STATE,
                "the processor of table '" + table.name() + "' has failed: "
                        + (cause instanceof Fault || cause instanceof VarveException
                                ? cause.getMessage()
                                : cause.toString()),
                cause);
    }

    private static final class Plugged implements Supplier<StreamProcessor> {
        private final String name;
        private final String jar;
        private @Nullable Class<? extends StreamProcessor> found;

        Plugged(String name, String jar) {
            this.name = name;
            this.jar = jar;
        }

        @Override
        public synchronized StreamProcessor get() {
            try {
                if (found == null) {
                    ClassLoader loader =
                            jar.isBlank() ? StreamProcessor.class.getClassLoader() : PlugIns.loader(Path.of(jar));
                    found = Class.forName(name, false, loader).asSubclass(StreamProcessor.class);
                }
                return found.getConstructor().newInstance();
            } catch (ClassNotFoundException e) {
                throw new Fault(
                        Fault.Kind.STATE,
                        "there is no class " + name + "; put it on the class path, or name its jar in KXI_CUSTOM_FILE",
                        e);
            } catch (ReflectiveOperationException | ClassCastException e) {
                throw new Fault(
                        Fault.Kind.STATE,
                        name + " must be a public StreamProcessor that can be made without arguments: "
                                + Objects.requireNonNullElse(e.getCause(), e),
                        e);
            }
        }
    }
}
