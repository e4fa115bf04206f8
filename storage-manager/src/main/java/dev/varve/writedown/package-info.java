/**
 * Everything that writes segments: end of interval, end of day, compaction and bulk load, and the clean-up after them.
 */
@NullMarked
package dev.varve.writedown;

import org.jspecify.annotations.NullMarked;
