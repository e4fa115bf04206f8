/** A query as it was asked, with names not yet looked up, and its JSON form. */
@NullMarked
package dev.varve.request;

import org.jspecify.annotations.NullMarked;
