package dev.varve.assembly;

import dev.varve.policy.Mount;
import dev.varve.spec.DapInstance;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the read-only instances: several under {@code instances}, or one written directly. */
final class DapReader {
    private DapReader() {}

    static List<DapInstance> read(Value value, Mounts mounts) {
        Section dap = value.section(Keys.DAP);
        List<DapInstance> instances = new ArrayList<>();
        if (dap.either("mountName", "mountList").present()) {
            instances.add(instance("dap", dap, mounts));
        }
        for (Value.Named entry : dap.at("instances").namedAndPresent()) {
            instances.add(instance(entry.name(), entry.value().section(Keys.DAP_INSTANCE), mounts));
        }
        return List.copyOf(instances);
    }

    private static DapInstance instance(String name, Section instance, Mounts mounts) {
        Value served = instance.either("mountName", "mountList").required("name a mount, or several in mountList");
        return new DapInstance(
                name,
                served.items().stream()
                        .map(mounts::named)
                        .flatMap(Optional::stream)
                        .map(Mount::name)
                        .distinct()
                        .toList());
    }
}
