/** The smallest application: one route that prints. */
@NullMarked
package io.github.serialring.examples.demo;

import org.jspecify.annotations.NullMarked;
