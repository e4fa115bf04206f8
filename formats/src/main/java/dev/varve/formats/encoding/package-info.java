/** Turns a text file in any encoding into UTF-8, which is all that the parsers read. */
@NullMarked
package dev.varve.formats.encoding;

import org.jspecify.annotations.NullMarked;
