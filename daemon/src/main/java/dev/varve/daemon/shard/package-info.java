/** What a gateway and its daemons say to each other. It is internal, and both ends must speak the same version. */
@NullMarked
package dev.varve.daemon.shard;

import org.jspecify.annotations.NullMarked;
