/** The {@code serialring} command. Its flags and exit codes are promised; its classes are not. */
@NullMarked
package io.github.serialring.cli;

import org.jspecify.annotations.NullMarked;
