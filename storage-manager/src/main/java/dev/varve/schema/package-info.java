/** Tables as the engine uses them: the assembly's declarations, joined with the catalog's permanent ids. */
@NullMarked
package dev.varve.schema;

import org.jspecify.annotations.NullMarked;
