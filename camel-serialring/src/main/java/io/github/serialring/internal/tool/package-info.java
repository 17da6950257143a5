/** The command line's one way into the component's insides. It reads ports through an ordinary route. */
@NullMarked
package io.github.serialring.internal.tool;

import org.jspecify.annotations.NullMarked;
