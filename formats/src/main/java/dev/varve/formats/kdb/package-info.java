/** Reads kdb+ databases and tickerplant logs, in bounded memory and without changing them. */
@NullMarked
package dev.varve.formats.kdb;

import org.jspecify.annotations.NullMarked;
