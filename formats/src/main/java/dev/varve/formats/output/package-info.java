/** Writes a stream of Arrow batches out, as text for people and programs or as Arrow IPC. */
@NullMarked
package dev.varve.formats.output;

import org.jspecify.annotations.NullMarked;
