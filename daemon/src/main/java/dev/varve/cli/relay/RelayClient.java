package dev.varve.cli.relay;

import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.spec.AssemblySpec;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Has a command run by the daemon that holds its database, as if it ran here. */
public final class RelayClient {
    private static final int READ_BYTES = 256 << 10;
    private static final int GREETING_MILLIS = 10_000;

    private RelayClient() {}

    /** Its exit code. Empty if no daemon takes it, in which case nothing has been read or done. */
    public static OptionalInt run(AssemblySpec assembly, Terminal terminal, List<String> arguments) {
        Optional<Doorway> door = Doorway.read(assembly);
        boolean taken = false;
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(),
                door.orElseThrow(IOException::new).port())) {
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
            DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(GREETING_MILLIS);
            Doorway.writeText(out, door.get().secret());
            out.flush();
            taken = in.readByte() == Doorway.IN;
            if (!taken) {
                return OptionalInt.empty();
            }
            socket.setSoTimeout(0);
            Doorway.writeText(out, Path.of("").toAbsolutePath().toString());
            Doorway.writeText(out, terminal.environment().getOrDefault(ProgressBars.DELAY, ""));
            out.writeInt(arguments.size());
            for (String argument : arguments) {
                Doorway.writeText(out, argument);
            }
            out.flush();
            return OptionalInt.of(converse(in, out, terminal));
        } catch (IOException e) {
            if (!taken) {
                return OptionalInt.empty();
            }
            throw new Fault(
                    Fault.Kind.IO,
                    "the connection to the daemon ended first, so the command may or may not have been carried out",
                    e);
        }
    }

    private static int converse(DataInputStream in, DataOutputStream out, Terminal terminal) throws IOException {
        byte[] input = new byte[READ_BYTES];
        for (int kind = in.readByte(); kind != Doorway.EXIT; kind = in.readByte()) {
            if (kind == Doorway.IN) {
                Doorway.writeBytes(out, input, 0, Math.max(0, terminal.in().read(input)));
                out.flush();
            } else if (kind == Doorway.OUT) {
                byte[] bytes = Doorway.readBytes(in);
                terminal.write(stream -> stream.write(bytes));
            } else {
                terminal.err().writeBytes(Doorway.readBytes(in));
            }
        }
        return in.readInt();
    }
}
