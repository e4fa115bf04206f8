/** What the daemon does for its clients, whichever protocol they speak. */
@NullMarked
package dev.varve.daemon.service;

import org.jspecify.annotations.NullMarked;
