/** An application on the oldest Quarkus that the component supports. */
@NullMarked
package io.github.serialring.quarkus;

import org.jspecify.annotations.NullMarked;
