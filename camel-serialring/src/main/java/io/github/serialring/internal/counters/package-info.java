/** Where every byte went. */
@NullMarked
package io.github.serialring.internal.counters;

import org.jspecify.annotations.NullMarked;
