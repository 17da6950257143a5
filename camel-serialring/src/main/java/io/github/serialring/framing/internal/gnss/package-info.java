/** The protocols of satellite receivers. */
@NullMarked
package io.github.serialring.framing.internal.gnss;

import org.jspecify.annotations.NullMarked;
