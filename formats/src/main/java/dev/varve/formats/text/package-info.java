/** The text form of single values, read from and written to UTF-8 bytes. Every text format shares it. */
@NullMarked
package dev.varve.formats.text;

import org.jspecify.annotations.NullMarked;
