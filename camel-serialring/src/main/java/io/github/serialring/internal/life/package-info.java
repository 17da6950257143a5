/** The one state of a consumer and its port. docs/architecture.md draws it. */
@NullMarked
package io.github.serialring.internal.life;

import org.jspecify.annotations.NullMarked;
