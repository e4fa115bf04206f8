/** The server for kdb+'s own protocol. It evaluates no q. */
@NullMarked
package dev.varve.daemon.qipc;

import org.jspecify.annotations.NullMarked;
