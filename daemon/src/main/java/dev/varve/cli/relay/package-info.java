/** Lets a command that writes run inside the daemon that holds its database. */
@NullMarked
package dev.varve.cli.relay;

import org.jspecify.annotations.NullMarked;
