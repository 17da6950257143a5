/** The built-in framings and their options. Nothing here is promised to users. */
@NullMarked
package io.github.serialring.framing.internal;

import org.jspecify.annotations.NullMarked;
