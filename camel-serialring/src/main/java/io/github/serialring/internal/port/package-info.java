/**
 * One port. {@link io.github.serialring.internal.port.Port} is its face. A byte goes from {@code Connection}, which
 * reads it, through {@code Intake} and its framer to {@code Assembler}, and by {@code Outlet} into the ring of an
 * {@link io.github.serialring.internal.port.Inbox}.
 */
@NullMarked
package io.github.serialring.internal.port;

import org.jspecify.annotations.NullMarked;
