/** The way in: a batch is validated, given its position, journalled and made visible. */
@NullMarked
package dev.varve.ingest;

import org.jspecify.annotations.NullMarked;
