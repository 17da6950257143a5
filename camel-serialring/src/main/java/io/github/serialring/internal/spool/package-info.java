/** The log on disk. docs/spool-format.md describes its files; a released format must stay readable for good. */
@NullMarked
package io.github.serialring.internal.spool;

import org.jspecify.annotations.NullMarked;
