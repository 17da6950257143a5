/** Decoding messages with a library, which the component leaves to the route. */
@NullMarked
package io.github.serialring.examples.positions;

import org.jspecify.annotations.NullMarked;
