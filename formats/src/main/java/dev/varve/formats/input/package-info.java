/** From paths and streams to a table's rows: folders, archives and compression, and telling the formats apart. */
@NullMarked
package dev.varve.formats.input;

import org.jspecify.annotations.NullMarked;
