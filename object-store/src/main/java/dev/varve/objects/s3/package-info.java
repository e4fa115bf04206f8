/** S3 and services like it, through the AWS SDK. Loaded by name, since the SDK is optional. */
@NullMarked
package dev.varve.objects.s3;

import org.jspecify.annotations.NullMarked;
