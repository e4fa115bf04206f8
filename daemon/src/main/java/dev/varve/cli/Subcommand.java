package dev.varve.cli;

import dev.varve.cli.terminal.Terminal;

/** A command whose fields picocli has filled in. */
interface Subcommand {
    Exit run(Terminal terminal);
}
