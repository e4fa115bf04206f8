/** Reads Arrow's IPC streams and files, without trusting the lengths in them. */
@NullMarked
package dev.varve.formats.ipc;

import org.jspecify.annotations.NullMarked;
