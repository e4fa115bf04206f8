/** The daemon: a database with its bus, its schedule and its two servers. */
@NullMarked
package dev.varve.daemon;

import org.jspecify.annotations.NullMarked;
