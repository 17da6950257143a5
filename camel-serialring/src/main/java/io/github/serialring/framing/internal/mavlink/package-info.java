/** MAVLink, which drones and their ground stations speak. */
@NullMarked
package io.github.serialring.framing.internal.mavlink;

import org.jspecify.annotations.NullMarked;
