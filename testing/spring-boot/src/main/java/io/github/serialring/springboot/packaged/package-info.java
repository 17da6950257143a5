/** An application that uses the starter as any other would. */
@NullMarked
package io.github.serialring.springboot.packaged;

import org.jspecify.annotations.NullMarked;
