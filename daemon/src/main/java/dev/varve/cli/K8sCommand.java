package dev.varve.cli;

import dev.varve.assembly.AssemblyReader;
import dev.varve.assembly.Deployment;
import dev.varve.cli.k8s.Manifests;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "k8s",
        header = "Print the manifests that run the assembly on Kubernetes.",
        description = "They follow its env and k8sPolicy. It connects to nothing and writes nothing.")
final class K8sCommand implements Subcommand {
    @Option(names = "--image", paramLabel = "IMAGE", description = "Built from the Dockerfile. By default varve.")
    String image = "varve";

    @Option(
            names = "--storage",
            paramLabel = "[VOLUME=]SIZE",
            description = "The size of each volume, or of one, as in hdb=2Ti. By default 100Gi. It may be repeated.")
    List<String> storage = new ArrayList<>();

    @Option(names = "--storage-class", paramLabel = "NAME", description = "By default the cluster's.")
    @Nullable
    String storageClass;

    @Option(
            names = {"-a", "--assembly"},
            paramLabel = "FILE",
            description = AssemblyFlags.FILE)
    @Nullable
    Path file;

    @Override
    public Exit run(Terminal terminal) {
        Map<String, String> sizes = new HashMap<>(Map.of("", "100Gi"));
        for (String given : storage) {
            int equals = given.indexOf('=');
            if (!given.substring(equals + 1).matches(Deployment.QUANTITY)) {
                throw Fault.request("--storage: " + Visible.excerpt(given)
                        + " is not a size as Kubernetes writes it, such as 500Gi");
            }
            sizes.put(given.substring(0, Math.max(0, equals)), given.substring(equals + 1));
        }
        Deployment deployment = Deployment.read(
                file != null ? file : AssemblyReader.defaultFile(terminal.environment()), terminal.environment());
        deployment.warnings().forEach(terminal::warn);
        terminal.print(
                new Manifests(deployment, new Manifests.Choices(image, sizes, storageClass), terminal::warn).yaml());
        return Exit.SUCCESS;
    }
}
