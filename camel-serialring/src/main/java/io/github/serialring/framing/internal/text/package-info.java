/** Plain text: {@code marker} and {@code line}. */
@NullMarked
package io.github.serialring.framing.internal.text;

import org.jspecify.annotations.NullMarked;
