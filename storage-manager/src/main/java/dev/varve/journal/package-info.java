/** The journal, which holds every acknowledged batch until an end of interval has written it down. */
@NullMarked
package dev.varve.journal;

import org.jspecify.annotations.NullMarked;
