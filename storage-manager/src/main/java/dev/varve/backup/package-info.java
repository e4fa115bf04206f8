/**
 * Snapshots: copies of one version of a database, taken while it runs. Elsewhere in the engine that word means a
 * query's view, so here they are backups.
 */
@NullMarked
package dev.varve.backup;

import org.jspecify.annotations.NullMarked;
