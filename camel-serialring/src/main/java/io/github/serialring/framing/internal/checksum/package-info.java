/** Sums and CRCs, and the options that apply them to a message. */
@NullMarked
package io.github.serialring.framing.internal.checksum;

import org.jspecify.annotations.NullMarked;
