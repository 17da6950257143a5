/** Kafka for tests. */
@NullMarked
package io.github.serialring.testkit.kafka;

import org.jspecify.annotations.NullMarked;
