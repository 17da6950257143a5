/** What framers of several families need. */
@NullMarked
package io.github.serialring.framing.internal.common;

import org.jspecify.annotations.NullMarked;
