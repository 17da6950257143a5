/** Victron's VE.Direct: blocks of text, and the HEX records that may interrupt them. */
@NullMarked
package io.github.serialring.framing.internal.victron;

import org.jspecify.annotations.NullMarked;
