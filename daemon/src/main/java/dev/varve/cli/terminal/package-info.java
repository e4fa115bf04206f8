/** The standard streams, the log, and figures as people read them. */
@NullMarked
package dev.varve.cli.terminal;

import org.jspecify.annotations.NullMarked;
