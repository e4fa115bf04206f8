/** JUnit extensions that give each test a database or a daemon, a clock to move, and assertions about rows. */
@NullMarked
package dev.varve.testkit;

import org.jspecify.annotations.NullMarked;
