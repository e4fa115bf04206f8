/** Showing a journal's files and changes. */
@NullMarked
package dev.varve.cli.journal;

import org.jspecify.annotations.NullMarked;
