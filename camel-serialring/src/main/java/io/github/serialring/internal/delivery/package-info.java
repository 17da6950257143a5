/** From the ring to the route: batches, exchanges in flight, and the way through the spool. It knows no Camel. */
@NullMarked
package io.github.serialring.internal.delivery;

import org.jspecify.annotations.NullMarked;
