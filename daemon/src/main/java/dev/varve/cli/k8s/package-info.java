/** Writes the manifests that run an assembly on Kubernetes. */
@NullMarked
package dev.varve.cli.k8s;

import org.jspecify.annotations.NullMarked;
