package dev.varve.parameter;

import dev.varve.assembly.PolicyChanges;
import dev.varve.fault.Fault;
import dev.varve.policy.Schedule;
import dev.varve.policy.StoragePolicy;
import dev.varve.spec.AssemblySpec;
import dev.varve.type.ColumnType;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The parameters that change a running database, each in front of a part of its assembly. */
public record LiveSettings(AssemblySpec assembly) {
    public static final String LOG = "varve.log";

    private static final String RETAIN = "varve.retain";
    private static final String COMPRESSION = "varve.compression";
    private static final String SCHEDULE = "varve.schedule";
    private static final Logger LOGGER = LoggerFactory.getLogger(LiveSettings.class);

    /** Values are text, as an assembly writes them. */
    static final Map<String, Map<String, ColumnType>> COLUMNS = Map.of(
            RETAIN, texts("tier", "time", "sizePct", "size", "rows"),
            COMPRESSION, texts("tier", "algorithm", "block", "level"),
            SCHEDULE, texts("freq", "offset", "snap"),
            LOG, texts("logger", "level"));

    /** The overrides that are this process's, the strongest first: its {@code KXI_NAME}, and its host's name. */
    public List<String> overrides() {
        Map<String, String> environment = assembly.objectAccess().environment();
        return Stream.of(ownName(), Objects.requireNonNullElseGet(environment.get("HOSTNAME"), LiveSettings::hostName))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** The editions of the parameters that bear on the policy, if they have any rows. */
    public List<Edition> inForce(ParameterStore store) {
        return Stream.of(RETAIN, COMPRESSION, SCHEDULE)
                .map(name -> store.get(name, this::overrides))
                .filter(edition -> !edition.rows().isEmpty())
                .toList();
    }

    /**
     * The assembly's, as the parameters change it. It deletes nothing where they may have said to keep more: if they
     * cannot be read, or if this process has no name and may be standing in for one that has a retain of its own.
     */
    public StoragePolicy policy(ParameterStore store) {
        StoragePolicy policy = assembly.policy();
        try {
            for (Edition edition : inForce(store)) {
                for (Map<String, @Nullable Object> row : edition.rows()) {
                    policy = applyIfItFits(policy, edition, row);
                }
            }
            return cautious(policy, store);
        } catch (Fault fault) {
            LOGGER.warn(
                    "the parameters cannot be read, so the assembly is followed, and no date is deleted: {}",
                    fault.getMessage());
            return keepingAll(policy);
        }
    }

    /** For a process that only shows the schedule, and so need not say if it cannot be read. */
    public Schedule schedule(ParameterStore store) {
        try {
            return store.get(SCHEDULE, this::overrides).rows().stream()
                    .findFirst()
                    .map(row -> apply(assembly.policy(), SCHEDULE, row))
                    .orElse(assembly.policy())
                    .schedule();
        } catch (Fault unreadable) {
            return assembly.policy().schedule();
        }
    }

    /** Passes any parameter that is not built in. */
    public void check(Edition edition) {
        Set<String> subjects = new HashSet<>();
        for (int index = 0;
                COLUMNS.containsKey(edition.name()) && index < edition.rows().size();
                index++) {
            Map<String, @Nullable Object> row = edition.rows().get(index);
            try {
                StoragePolicy unused = apply(assembly.policy(), edition.name(), row);
                if (!subjects.add(
                        Objects.toString(row.get("tier"), "") + loggerNamed(Objects.toString(row.get("logger"), "")))) {
                    throw Fault.request("an earlier row says the same; keep one of the two");
                }
            } catch (Fault fault) {
                throw new Fault(
                        Fault.Kind.REQUEST, edition.name() + ", row " + (index + 1) + ": " + fault.getMessage(), fault);
            }
        }
    }

    /** {@code default} stands for the root of Varve's own. */
    public static String loggerNamed(String name) {
        return name.equalsIgnoreCase("default") ? "dev.varve" : name;
    }

    /** Libraries' loggers are not among those that may be named, since at their finer levels they log credentials. */
    public static void requireLevel(String logger, String level) {
        if (!level.matches("(?i)trace|debug|info|warn|warning|error|off")) {
            throw Fault.request("levels are trace, debug, info, warn, error, off");
        }
        if (!logger.equalsIgnoreCase("default") && !logger.matches("dev\\.varve(\\.\\w{1,40}){0,4}")) {
            throw Fault.request("a logger is default, or a package of dev.varve");
        }
    }

    private StoragePolicy cautious(StoragePolicy policy, ParameterStore store) {
        List<String> others = store.overrides(RETAIN).stream()
                .filter(override ->
                        !override.equals(Edition.DEFAULT) && !overrides().contains(override))
                .toList();
        if (others.isEmpty() || !ownName().isEmpty() || keepingAll(policy).equals(policy)) {
            return policy;
        }
        LOGGER.warn(
                "no date is deleted, since {} has the overrides {} and this process has no name; set KXI_NAME to the writer's",
                RETAIN,
                others);
        return keepingAll(policy);
    }

    private static StoragePolicy keepingAll(StoragePolicy policy) {
        return PolicyChanges.retain(
                policy, policy.dateTiers().get(policy.dateTiers().size() - 1).name(), Map.of());
    }

    private String ownName() {
        return assembly.objectAccess().environment().getOrDefault("KXI_NAME", "");
    }

    /** The assembly may since have lost the row's tier. */
    private static StoragePolicy applyIfItFits(
            StoragePolicy policy, Edition edition, Map<String, @Nullable Object> row) {
        try {
            return apply(policy, edition.name(), row);
        } catch (Fault fault) {
            LOGGER.warn(
                    "a row of {}, version {}, is left out: {}", edition.name(), edition.version(), fault.getMessage());
            return policy;
        }
    }

    private static StoragePolicy apply(StoragePolicy policy, String name, Map<String, @Nullable Object> row) {
        Map<String, String> section = new LinkedHashMap<>();
        row.forEach((key, value) -> Optional.ofNullable(value).ifPresent(text -> section.put(key, text.toString())));
        String tier = Objects.requireNonNullElse(section.remove("tier"), "");
        return switch (name) {
            case RETAIN -> PolicyChanges.retain(policy, tier, section);
            case COMPRESSION -> PolicyChanges.compression(policy, tier, section);
            case SCHEDULE -> PolicyChanges.schedule(policy, section);
            default -> {
                requireLevel(section.getOrDefault("logger", ""), section.getOrDefault("level", ""));
                yield policy;
            }
        };
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException hasNoAddress) {
            return String.valueOf(hasNoAddress.getMessage()).replaceFirst("(?s):.*", "");
        }
    }

    private static Map<String, ColumnType> texts(String... names) {
        Map<String, ColumnType> columns = new LinkedHashMap<>();
        Stream.of(names).forEach(name -> columns.put(name, ColumnType.STRING));
        return columns;
    }
}
