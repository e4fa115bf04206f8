package dev.varve.cli;

import dev.varve.cli.terminal.Logging;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.Servers;
import dev.varve.daemon.gateway.Addresses;
import dev.varve.daemon.gateway.Gateway;
import dev.varve.fault.Fault;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "gateway",
        header = "Answer queries from several daemons as one.",
        description = "It stores nothing and needs no assembly. VARVE_GATEWAY_TOKEN is its token for the daemons.")
final class GatewayCommand implements Subcommand {
    @Parameters(
            paramLabel = "DAEMON",
            split = ",",
            hideParamSyntax = true,
            description = "Each as host:port, or as a URL.")
    List<String> daemons = new ArrayList<>();

    @Option(
            names = "--dns",
            paramLabel = "NAME:PORT",
            description = "In place of a list, a name that has the address of each daemon. It needs --shards.")
    @Nullable
    String dns;

    @Option(
            names = "--shards",
            paramLabel = "N",
            description =
                    "How many shards there are. No query is answered until so many are known, and then a daemon that has never answered is taken for a replica.")
    @Nullable
    Integer shards;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "For HTTP. By default GATEWAY_HTTP_PORT, or else 8080; 0 is any that is free.")
    @Nullable
    String port;

    @Option(
            names = "--q-port",
            paramLabel = "N",
            description = "For q IPC. By default GATEWAY_QIPC_PORT, or else it is not served.")
    @Nullable
    String qPort;

    @Option(names = "--host", paramLabel = "HOST", description = ServeFlags.HOST)
    String host = "127.0.0.1";

    @Override
    public Exit run(Terminal terminal) {
        Map<String, String> environment = terminal.environment();
        Addresses addresses = addresses();
        Servers.Address address = new Servers.Address(
                host,
                ServeFlags.port("--port", port, "GATEWAY_HTTP_PORT", environment)
                        .orElse(Servers.Address.USUAL_PORT),
                ServeFlags.port("--q-port", qPort, "GATEWAY_QIPC_PORT", environment));
        // Daemons come and go behind a name, which the JVM would remember for half a minute.
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        Logging.forDaemon(terminal);
        Runnable unwatch = Termination.watch();
        try (Servers servers = Servers.ofGateway(
                new Gateway(addresses, shards == null ? OptionalInt.empty() : OptionalInt.of(shards), environment),
                address,
                environment)) {
            terminal.println("serving as a gateway at " + servers);
            Termination.await();
        } finally {
            unwatch.run();
        }
        return Exit.SUCCESS;
    }

    private Addresses addresses() {
        if (daemons.isEmpty() == (dns == null)) {
            throw Fault.request("list the daemons, as in 'varve gateway host-1:8080 host-2:8080', or else give --dns");
        }
        if (dns != null && shards == null) {
            throw Fault.request(
                    "--dns needs --shards, since a shard that is down may be missing from the name's addresses");
        }
        if (shards != null && shards < 1) {
            throw Fault.request("--shards must be 1 or more");
        }
        return dns != null
                ? Addresses.named(Addresses.parse(dns))
                : Addresses.listed(daemons.stream().map(Addresses::parse).toList());
    }
}
