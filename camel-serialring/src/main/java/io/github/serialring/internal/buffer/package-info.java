/** Where the reader thread hands messages over: a consumer's ring, and the numbers that it gives them. */
@NullMarked
package io.github.serialring.internal.buffer;

import org.jspecify.annotations.NullMarked;
