/** The {@code serialring:} component of Apache Camel. */
@NullMarked
package io.github.serialring;

import org.jspecify.annotations.NullMarked;
