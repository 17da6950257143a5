/** The protocols of utility meters. */
@NullMarked
package io.github.serialring.framing.internal.meter;

import org.jspecify.annotations.NullMarked;
