/** The {@code varve} command: one class for each subcommand, and the exit code of each failure. */
@NullMarked
package dev.varve.cli;

import org.jspecify.annotations.NullMarked;
