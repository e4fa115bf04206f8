/** Azure Blob Storage, through its SDK. Loaded by name, since the SDK is optional. */
@NullMarked
package dev.varve.objects.azure;

import org.jspecify.annotations.NullMarked;
