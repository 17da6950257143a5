/** What laboratory analysers send. */
@NullMarked
package io.github.serialring.framing.internal.lab;

import org.jspecify.annotations.NullMarked;
