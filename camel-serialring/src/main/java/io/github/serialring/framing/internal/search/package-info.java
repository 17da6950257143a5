/** The one loop that finds messages amid noise, and what a protocol tells it. */
@NullMarked
package io.github.serialring.framing.internal.search;

import org.jspecify.annotations.NullMarked;
