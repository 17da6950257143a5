/** Modbus on a serial line. */
@NullMarked
package io.github.serialring.framing.internal.modbus;

import org.jspecify.annotations.NullMarked;
