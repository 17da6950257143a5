/** A bounded queue of messages between one writing and one reading thread. It needs only the JDK. */
@NullMarked
package io.github.serialring.ring;

import org.jspecify.annotations.NullMarked;
