/**
 * The reader thread. {@code PortReader} keeps a link open, {@code Connection} reads it, and {@code Assembler} builds in
 * the ring what the framer finds. No route code runs here.
 */
@NullMarked
package io.github.serialring.internal.read;

import org.jspecify.annotations.NullMarked;
