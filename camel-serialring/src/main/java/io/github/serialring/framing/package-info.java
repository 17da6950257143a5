/** Cutting a stream of bytes into messages. It needs only the JDK. */
@NullMarked
package io.github.serialring.framing;

import org.jspecify.annotations.NullMarked;
