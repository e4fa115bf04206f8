/** The catalog: the only record of what a database holds, changed by atomic commits and read as immutable versions. */
@NullMarked
package dev.varve.catalog;

import org.jspecify.annotations.NullMarked;
