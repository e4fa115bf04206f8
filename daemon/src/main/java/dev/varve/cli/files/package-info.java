/** The files that a command names: rows and requests to read, and results to write. */
@NullMarked
package dev.varve.cli.files;

import org.jspecify.annotations.NullMarked;
