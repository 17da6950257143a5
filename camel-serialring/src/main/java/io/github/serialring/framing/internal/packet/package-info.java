/** Packets of any content: {@code idle}, {@code raw}, {@code slip} and {@code cobs}. */
@NullMarked
package io.github.serialring.framing.internal.packet;

import org.jspecify.annotations.NullMarked;
