/** Reads JSON and JSON Lines. The caller's thread finds where rows end, and other threads parse them. */
@NullMarked
package dev.varve.formats.json;

import org.jspecify.annotations.NullMarked;
