/** Picks a built-in framing by its options. Each family of framings has a package below; none is promised to users. */
@NullMarked
package io.github.serialring.framing.internal;

import org.jspecify.annotations.NullMarked;
