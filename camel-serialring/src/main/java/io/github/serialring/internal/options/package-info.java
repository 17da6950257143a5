/** Options by name: what is declared, the checks on their values, and how the endpoints of one port share them. */
@NullMarked
package io.github.serialring.internal.options;

import org.jspecify.annotations.NullMarked;
