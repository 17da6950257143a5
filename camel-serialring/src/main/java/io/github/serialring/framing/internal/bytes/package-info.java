/** Finding and reading things in byte arrays. */
@NullMarked
package io.github.serialring.framing.internal.bytes;

import org.jspecify.annotations.NullMarked;
