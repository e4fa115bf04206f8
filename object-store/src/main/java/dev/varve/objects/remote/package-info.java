/** What the cloud stores share: retries, uploads in parts and the wording of failures. It needs no SDK. */
@NullMarked
package dev.varve.objects.remote;

import org.jspecify.annotations.NullMarked;
