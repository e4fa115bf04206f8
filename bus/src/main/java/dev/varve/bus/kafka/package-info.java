/** Consumes Kafka topics. */
@NullMarked
package dev.varve.bus.kafka;

import org.jspecify.annotations.NullMarked;
