/** Who may do what: roles, tokens, OIDC and TLS. */
@NullMarked
package dev.varve.daemon.access;

import org.jspecify.annotations.NullMarked;
